package spec

import (
	"regexp"
	"strings"
	"sync"
)

// ScriptSuffix ends the name of a Starlark file.
const ScriptSuffix = ".star"

// Script is the file that defines a kind which is not built in.
type Script struct{ Path, Text string }

// A path may hold commas, but then no equals sign after them, as an argument has.
// The pattern is compiled when needed, since every node would pay for that as it starts.
var scriptChoice = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)^([^,]*?(?:,[^=]*?)?\.star)\s*(,.*)?$`) })

// CutScript splits "path.star,key=value,..." before its arguments, if it names a script.
func CutScript(text string) (path, args string, isScript bool) {
	if !strings.Contains(text, ScriptSuffix) {
		return "", "", false
	}
	m := scriptChoice().FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return "", "", false
	}
	return m[1], m[2], true
}

// Choose is Resolve for a kind that is in no registry, given the arguments ",key=value,...".
func Choose[T any](info Info, impl T, args string) (Choice[T], error) {
	var r Registry[T]
	r.Add(info, impl)
	return r.Resolve(info.Name + args)
}
