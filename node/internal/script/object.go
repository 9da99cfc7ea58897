package script

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// opaque is a Starlark value that has only the name of its type.
type opaque string

func (o opaque) String() string        { return "<" + string(o) + ">" }
func (o opaque) Type() string          { return string(o) }
func (opaque) Freeze()                 {}
func (opaque) Truth() starlark.Bool    { return true }
func (o opaque) Hash() (uint32, error) { return 0, fmt.Errorf("unhashable type: %s", string(o)) }

// class is how a script sees Go values of type T.
type class[T any] struct {
	name    string
	fields  fields[T]
	setters map[string]func(in *instance, of T, v starlark.Value) error
	methods methods[T]
	// transient is set if the router reuses the Go value once the hook has returned.
	transient bool
}

type (
	fields[T any]  map[string]func(in *instance, of T) starlark.Value
	methods[T any] map[string]func(in *instance, of T, args arguments) (starlark.Value, error)
)

// describer is a class of any type.
type describer interface {
	String() string
	names() []string
}

func (c *class[T]) String() string { return c.name }

func (c *class[T]) names() []string {
	return append(slices.Sorted(maps.Keys(c.fields)), slices.Sorted(maps.Keys(c.methods))...)
}

func (c *class[T]) new(in *instance, of T) *object[T] { return &object[T]{c, in, of, in.calls} }

// object is a Go value in a script's hands.
type object[T any] struct {
	class *class[T]
	in    *instance
	of    T
	call  uint64 // in which it was made
}

func (o *object[T]) String() string        { return opaque(o.class.name).String() }
func (o *object[T]) Type() string          { return o.class.name }
func (*object[T]) Freeze()                 {}
func (*object[T]) Truth() starlark.Bool    { return true }
func (o *object[T]) Hash() (uint32, error) { return opaque(o.class.name).Hash() }
func (o *object[T]) AttrNames() []string   { return o.class.names() }

// CompareSameType has two objects be equal if they show the same thing.
func (o *object[T]) CompareSameType(op syntax.Token, y starlark.Value, _ int) (bool, error) {
	other, ok := y.(*object[T])
	if !ok || op != syntax.EQL && op != syntax.NEQ {
		return false, fmt.Errorf("%s %s %s has no meaning; compare their fields", o.Type(), op, y.Type())
	}
	same := any(o.of) == any(other.of)
	if key := o.class.fields["key"]; key != nil {
		same = key(o.in, o.of).String() == key(o.in, other.of).String()
	}
	return same == (op == syntax.EQL), cmp.Or(o.expired(), other.expired())
}

func (o *object[T]) expired() error {
	if o.class.transient && o.call != o.in.calls {
		return fmt.Errorf("this %s is of an earlier call of a hook; remember its fields, and not the %[1]s itself", o.class.name)
	}
	return nil
}

func (o *object[T]) Attr(name string) (starlark.Value, error) {
	if err := o.expired(); err != nil {
		return nil, err
	}
	if field := o.class.fields[name]; field != nil {
		return field(o.in, o.of), nil
	}
	method := o.class.methods[name]
	if method == nil {
		return nil, nil
	}
	return starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		return method(o.in, o.of, arguments{name, args, kwargs})
	}), nil
}

func (o *object[T]) SetField(name string, v starlark.Value) error {
	set := o.class.setters[name]
	if set == nil {
		return fmt.Errorf("%s.%s cannot be set; keep your own values in router.state", o.class.name, name)
	}
	if err := o.expired(); err != nil {
		return err
	}
	if err := set(o.in, o.of, v); err != nil {
		return fmt.Errorf("%s.%s: %w", o.class.name, name, err)
	}
	return nil
}

// arguments is what a method was called with.
type arguments struct {
	method     string
	positional starlark.Tuple
	named      []starlark.Tuple
}

// unpack takes pairs of a name and a pointer, as starlark.UnpackArgs does.
func (a arguments) unpack(pairs ...any) error {
	return starlark.UnpackArgs(a.method, a.positional, a.named, pairs...)
}

// number is an argument that may be an int or a float, and is not NaN.
type number float64

func (n *number) Unpack(v starlark.Value) error {
	f, ok := starlark.AsFloat(v)
	if !ok || math.IsNaN(f) {
		return fmt.Errorf("got %s, want a number", describe(v))
	}
	*n = number(f)
	return nil
}

// period is an argument in seconds.
type period time.Duration

func (p *period) Unpack(v starlark.Value) error {
	f, ok := starlark.AsFloat(v)
	if ok = ok && f >= 0.001 && f <= 1e9; !ok {
		return fmt.Errorf("got %s, want 0.001 seconds or more", describe(v))
	}
	*p = period(math.Round(f * float64(time.Second)))
	return nil
}

// describe shows a value in an error, unless it may be long.
func describe(v starlark.Value) string {
	switch v.(type) {
	case starlark.Int, starlark.Float, starlark.Bool, starlark.NoneType:
		return v.String()
	}
	return "a " + v.Type()
}

func seconds(d time.Duration) starlark.Value { return starlark.Float(d.Seconds()) }

func intList(numbers []int) starlark.Value {
	list := make(starlark.Tuple, len(numbers))
	for i, n := range numbers {
		list[i] = starlark.MakeInt(n)
	}
	return list
}
