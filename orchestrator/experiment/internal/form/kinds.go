package form

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
)

// Kinds accepts one of some kinds: by name, as "kind,key=value,...", or as a
// mapping. Only in a mapping can it judge the parameters' values.
func Kinds(kinds []spec.Info) *Form {
	names := &Form{Types: []string{"string"}}
	mapping := &Form{Types: []string{"object"}, Fields: map[string]*Form{"kind": names}, Required: []string{"kind"}}
	var patterns []string
	for _, k := range kinds {
		for _, name := range k.Names() {
			names.Enum, names.EnumHelp = append(names.Enum, name), append(names.EnumHelp, k.Summary)
		}
		fields := map[string]*Form{"kind": {}}
		for _, p := range k.Params {
			fields[p.Name] = Param(p)
		}
		mapping.AllOf = append(mapping.AllOf, &Form{
			If:   &Form{Fields: map[string]*Form{"kind": {Enum: k.Names()}}, Required: []string{"kind"}},
			Then: &Form{Fields: fields, Others: false},
		})
		patterns = append(patterns, kindPattern(k))
	}
	const help = "Write kind,key=value with a kind and its parameters from `cachenet list`."
	return Either(text(anyOf(patterns)+" *,?", help), names, mapping)
}

// Script accepts a script's path with parameters, of which it knows nothing.
func Script() *Form {
	const path, help = `.*\.star`, "A script's name ends in .star."
	mapping := &Form{Types: []string{"object"}, Fields: map[string]*Form{"kind": text(path, help)}, Required: []string{"kind"}}
	return Either(text(path+" *(,.*)?", help), mapping)
}

func kindPattern(k spec.Info) string {
	var params []string
	for _, p := range k.Params {
		params = append(params, p.Name)
	}
	if params == nil {
		return anyOf(k.Names())
	}
	return anyOf(k.Names()) + `( *, *` + anyOf(params) + ` *= *("([^"\\]|\\.)*"|[^,]*))*`
}

// Param accepts the values of a parameter.
func Param(p spec.Param) *Form {
	var f *Form
	switch d := p.Domain; d.Type.(type) {
	case int:
		if f = Whole(d.Low, d.High); d.Words != nil {
			f = Either(Words(d.Words...), f)
		}
	case float64:
		f = Number(d.Low, d.High)
	case time.Duration:
		f = Time()
	default:
		f = textParam(d.Words)
	}
	first := min(len(p.Help), 1) // another module's may have none
	help := fmt.Sprintf("%s%s (%s)", strings.ToUpper(p.Help[:first]), p.Help[first:], p.Accepts)
	if n, err := strconv.ParseFloat(p.Default, 64); err == nil {
		return f.Explained(help, n)
	}
	if p.Default == "" {
		return f.Explained(help, nil)
	}
	return f.Explained(help, p.Default)
}

func textParam(words []string) *Form {
	if words == nil {
		return Text()
	}
	return Words(words...)
}
