package script

import (
	"fmt"

	starlarkmath "go.starlark.net/lib/math"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/node/strategy"
)

// predeclared returns what a script has beyond the language.
func predeclared() starlark.StringDict {
	return starlark.StringDict{
		"ORIGIN": starlark.MakeInt(strategy.Origin),
		"BACK":   starlark.MakeInt(strategy.Back),
		"math":   starlarkmath.Module,
		"param":  starlark.NewBuiltin("param", declare),
		"range":  starlark.NewBuiltin("range", boundedRange),
		"sum":    starlark.NewBuiltin("sum", sum),
	}
}

// boundedRange is range. Built-ins such as list and max take no steps, so nothing else
// would stop them on a huge one.
func boundedRange(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	r, err := starlark.Call(thread, starlark.Universe["range"], args, kwargs)
	if err == nil && starlark.Len(r) > mostSteps {
		return nil, fmt.Errorf("range: %d numbers are more than a hook can go through", starlark.Len(r))
	}
	return r, err
}

func sum(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (total starlark.Value, err error) {
	var terms starlark.Iterable
	if err := starlark.UnpackPositionalArgs(b.Name(), args, kwargs, 1, &terms); err != nil {
		return nil, err
	}
	total = starlark.MakeInt(0)
	for term := range starlark.Elements(terms) {
		if total, err = starlark.Binary(syntax.PLUS, total, term); err != nil {
			return nil, err
		}
	}
	return total, nil
}
