package node

import (
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/script"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// Script is a policy in Starlark. It is for cachenet's own experiment files, and may change with them.
type Script spec.Script

// Strategy checks the script as a strategy, with the arguments ",key=value,...".
func (s Script) Strategy(args string) (strategy.Choice, error) {
	return script.Strategy(spec.Script(s), args, nil)
}

// Replacement checks the script as a replacement policy.
func (s Script) Replacement(args string) (store.Replacement, error) {
	return script.Replacement(spec.Script(s), args, nil)
}

// choose reads a policy of a RouterConfig, which is a script if there is a source.
func choose[T any](text, source string, host *script.Host, builtIn func(string) (T, error), scripted func(spec.Script, string, *script.Host) (T, error)) (T, error) {
	if path, args, isScript := spec.CutScript(text); isScript {
		return scripted(spec.Script{Path: path, Text: source}, args, host)
	}
	return builtIn(text)
}

// print keeps a line of a script's until it is fetched. The simulator has printed those
// of a replay.
func (n *Node) print(now time.Duration, text string) {
	const mostLines, mostRunes = 100, 500
	switch {
	case n.ports.Muted():
	case len(n.printed.Lines) < mostLines:
		n.printed.Lines = append(n.printed.Lines, tally.Line{At: now, Text: fmt.Sprintf("%.*s", mostRunes, text)})
	default:
		n.printed.Dropped++
	}
}

// output returns what a router's scripts have printed since the last call, and their first mistake.
func (n *Node) output() (printed tally.Printed, err error) {
	printed, n.printed = n.printed, printed
	return printed, n.scripts.Err
}
