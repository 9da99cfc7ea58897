package script

import (
	"cmp"
	"errors"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/internal/bounds"
)

// table is a dict that forgets its least recently used entry when it is full.
type table struct {
	*object[*table]
	entries *simplelru.LRU[any, entry]
	full    func() // nil if the script chose the size, which is then part of its design
}

type entry struct{ key, value starlark.Value }

func newTable(in *instance, r *router, args arguments) (starlark.Value, error) {
	t, size := new(table), -1
	if err := cmp.Or(args.unpack("size?", &size), in.only("a table can be made", startHook)); err != nil {
		return nil, err
	}
	if len(args.positional)+len(args.named) == 0 {
		size = in.values.Bound("entries", bounds.Table(in.capacity, r.Scale.Rate))
		t.full = in.reached(size)
	} else if size < 0 {
		return nil, errors.New("table: size must not be negative")
	}
	// A size that follows the cache's is 0 on a router without one.
	t.entries, _ = simplelru.NewLRU[any, entry](max(size, 1), nil)
	t.object = tableClass.new(in, t)
	return t, nil
}

// identity returns a Go value that is equal for equal keys.
func identity(k starlark.Value) (any, error) {
	switch k := k.(type) {
	case starlark.Float:
		if whole, err := starlark.NumberToInt(k); err == nil && whole.Float() == k {
			return identity(whole)
		}
	case starlark.Int:
		if n, ok := k.Uint64(); ok {
			return n, nil
		}
	case starlark.String:
		return k, nil
	}
	_, err := k.Hash()
	return k.String(), err
}

func (t *table) Len() int             { return t.entries.Len() }
func (t *table) Truth() starlark.Bool { return t.Len() > 0 }

// Get counts as a use, for t[k] and for k in t.
func (t *table) Get(k starlark.Value) (starlark.Value, bool, error) {
	id, err := identity(k)
	e, found := t.entries.Get(id)
	return e.value, found, err
}

func (t *table) SetKey(k, v starlark.Value) error {
	id, err := identity(k)
	if err == nil && t.entries.Add(id, entry{k, v}) && t.full != nil {
		t.full()
	}
	return err
}

// Iterate goes through the keys as they are now, from the least recently used.
func (t *table) Iterate() starlark.Iterator {
	var keys starlark.Tuple
	for _, e := range t.entries.Values() {
		keys = append(keys, e.key)
	}
	return keys.Iterate()
}

var tableClass = &class[*table]{name: "table", methods: methods[*table]{
	"get": func(_ *instance, t *table, args arguments) (starlark.Value, error) { return t.lookUp(args, false) },
	"pop": func(_ *instance, t *table, args arguments) (starlark.Value, error) { return t.lookUp(args, true) },
	"items": func(_ *instance, t *table, args arguments) (starlark.Value, error) {
		var items []starlark.Value
		for _, e := range t.entries.Values() {
			items = append(items, starlark.Tuple{e.key, e.value})
		}
		return starlark.NewList(items), args.unpack()
	},
}}

func (t *table) lookUp(args arguments, remove bool) (starlark.Value, error) {
	var k, otherwise starlark.Value = nil, starlark.None
	if err := args.unpack("key", &k, "default?", &otherwise); err != nil {
		return nil, err
	}
	id, err := identity(k)
	e, found := t.entries.Get(id)
	if !found {
		return otherwise, err
	}
	if remove {
		t.entries.Remove(id)
	}
	return e.value, err
}
