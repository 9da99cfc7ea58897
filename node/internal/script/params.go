package script

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/spec"
)

// readSettings reads the globals params and max_state_mib.
func (p *program) readSettings(tree *syntax.File, globals starlark.StringDict) error {
	places := mentions(tree)
	if v, given := globals["max_state_mib"]; given {
		mebibytes, err := starlark.AsInt32(v)
		if err != nil || mebibytes < 1 {
			return errorAt(places["max_state_mib"][0], "max_state_mib must be a whole number, 1 or more")
		}
		p.memory = mebibytes << 20
	}
	p.params = p.bounds()
	if v, given := globals["params"]; given {
		if err := p.readParams(v); err != nil {
			return errorAt(places["params"][0], "params: %w", err)
		}
	}
	return nil
}

// bounds declares the limits of this project's that the script may reach.
func (p *program) bounds() (params []spec.Param) {
	if p.usesAny("table", "meter") {
		params = append(params, spec.Bound("entries", "how many entries a table or a meter has room for"))
	}
	if p.steers {
		params = append(params, spec.Bound("steps", "how often a request may be sent on to another router"))
	}
	if p.uses["push"] {
		params = append(params, spec.Bound("cascade", "how many pushes may follow from one eviction"))
	}
	return params
}

func (p *program) readParams(v starlark.Value) error {
	declared, ok := v.(*starlark.Dict)
	if !ok {
		return fmt.Errorf(`takes a dict of names and defaults, such as {"p": 0.5}, and not a %s`, v.Type())
	}
	var own []spec.Param
	for key, value := range declared.Entries() {
		name, _ := starlark.AsString(key)
		switch {
		case !isName(name) || name == "kind":
			return fmt.Errorf("%s cannot be a parameter's name; use letters, digits and _", key)
		case slices.ContainsFunc(p.params, func(bound spec.Param) bool { return bound.Name == name }):
			return fmt.Errorf("%q is a limit that cachenet adds to this script; choose another name", name)
		}
		d, ok := value.(*declaration)
		if !ok {
			d = &declaration{value: value, low: math.Inf(-1), high: math.Inf(1)}
		}
		param, err := d.param(name)
		if err == nil {
			_, err = spec.Choose(spec.Info{Name: "its default", Params: []spec.Param{param}}, 0, "")
		}
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		own = append(own, param)
	}
	p.params = append(own, p.params...)
	return nil
}

// isName reports whether a text can follow a dot, and head a column.
func isName(text string) bool {
	const longest = 40
	for i, c := range text {
		if letter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_'; !letter && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return text != "" && len(text) <= longest
}

// declaration is what the function param returns.
type declaration struct {
	opaque
	value     starlark.Value
	low, high float64
	choices   []string
}

func declare(_ *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	d := &declaration{opaque: "param"}
	low, high, choices := number(math.Inf(-1)), number(math.Inf(1)), new(starlark.List)
	if err := starlark.UnpackArgs(b.Name(), args, kwargs, "default", &d.value, "min?", &low, "max?", &high, "choices?", &choices); err != nil {
		return nil, err
	}
	d.low, d.high = float64(low), float64(high)
	_, isText := d.value.(starlark.String)
	for choice := range choices.Elements() {
		word, ok := starlark.AsString(choice)
		if !ok || !isText {
			return nil, errors.New("param: choices are for strings")
		}
		d.choices = append(d.choices, word)
	}
	return d, nil
}

func (d *declaration) param(name string) (spec.Param, error) {
	switch v := d.value.(type) {
	case starlark.Float:
		return spec.Float(name, float64(v), d.low, d.high, ""), nil
	case starlark.Int:
		const most = 1 << 53
		var n int
		err := starlark.AsInt(v, &n)
		return spec.Int(name, n, int(max(math.Ceil(d.low), -most)), int(min(math.Floor(d.high), most)), ""), err
	case starlark.Bool:
		return spec.Flag(name, bool(v), ""), nil
	case starlark.String:
		if d.choices == nil {
			return spec.Text(name, string(v), ""), nil
		}
		param := spec.OneOf(name, d.choices, "")
		param.Default = string(v)
		return param, nil
	}
	return spec.Param{}, fmt.Errorf("a default is a number, a string, True or False, and not a %s", d.value.Type())
}

// paramsClass returns the class of router.params, which holds the values themselves.
func paramsClass(values spec.Values) *class[struct{}] {
	c := &class[struct{}]{name: "params", fields: fields[struct{}]{}}
	for name, v := range values {
		var value starlark.Value
		switch v := v.(type) {
		case float64:
			value = starlark.Float(v)
		case int:
			value = starlark.MakeInt(v)
		case bool:
			value = starlark.Bool(v)
		case string:
			value = starlark.String(v)
		}
		c.fields[name] = func(*instance, struct{}) starlark.Value { return value }
	}
	return c
}
