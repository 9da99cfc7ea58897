package spec

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// Info is what users are told about a kind.
type Info struct {
	Name       string   `json:"name"`
	Aliases    []string `json:"aliases,omitempty"`
	Summary    string   `json:"summary"`
	Source     string   `json:"source,omitempty"` // the publication that defines it
	Params     []Param  `json:"parameters,omitempty"`
	Categories []string `json:"categories,omitempty"`

	// Check, if set, refuses values that are in range but do not fit together.
	Check func(Values) error `json:"-"`
	// Script is set if a user's file defines the kind.
	Script *Script `json:"-"`
}

// Reference is the category of a policy that sees the whole network, or the requests to come,
// for nothing, as no real router could.
const Reference = "reference"

// IsReference reports whether the kind is in that category.
func (info Info) IsReference() bool { return slices.Contains(info.Categories, Reference) }

// Named reports whether one of some kinds has a name or an alias.
func Named(kinds []Info, name string) bool {
	return slices.ContainsFunc(kinds, func(k Info) bool { return slices.Contains(k.Names(), name) })
}

// Names returns the kind's main name, and then its aliases.
func (info Info) Names() []string { return append([]string{info.Name}, info.Aliases...) }

// Registry finds implementations of type T by name. Kinds are added from init
// functions; after that it is safe for concurrent use.
type Registry[T any] struct {
	kinds []kind[T]
}

type kind[T any] struct {
	info Info
	impl T
}

// Add registers a kind. It panics if one of its names is taken.
func (r *Registry[T]) Add(info Info, impl T) {
	for _, name := range info.Names() {
		if r.Has(name) {
			panic("spec: two kinds are named " + name)
		}
	}
	r.kinds = append(r.kinds, kind[T]{info, impl})
}

// Has reports whether name is the name or an alias of a kind.
func (r *Registry[T]) Has(name string) bool { return r.index(name) >= 0 }

func (r *Registry[T]) index(name string) int {
	return slices.IndexFunc(r.kinds, func(k kind[T]) bool { return slices.Contains(k.info.Names(), name) })
}

// List describes every kind, sorted by name.
func (r *Registry[T]) List() []Info {
	list := make([]Info, len(r.kinds))
	for i, k := range r.kinds {
		list[i] = k.info
	}
	slices.SortFunc(list, func(a, b Info) int { return strings.Compare(a.Name, b.Name) })
	return list
}

// Choice is a kind with a checked value for each of its parameters.
type Choice[T any] struct {
	Info   Info
	Impl   T
	Values Values
}

// Resolve checks "kind,key=value,..." and fills in the defaults.
func (r *Registry[T]) Resolve(text string) (Choice[T], error) {
	s, err := Parse(text)
	if err != nil {
		return Choice[T]{}, err
	}
	i := r.index(s.Kind)
	if i < 0 {
		var names []string
		for _, info := range r.List() {
			names = append(names, info.Names()...)
		}
		return Choice[T]{}, Unknown(s.Kind, names)
	}
	k := r.kinds[i]
	values, err := k.info.bind(s.Args)
	if err != nil {
		return Choice[T]{}, fmt.Errorf("%s: %w", k.info.Name, err)
	}
	return Choice[T]{k.info, k.impl, values}, nil
}

func (info Info) bind(args []Arg) (Values, error) {
	texts := make(map[string]string, len(info.Params))
	names := make([]string, len(info.Params))
	for i, p := range info.Params {
		names[i], texts[p.Name] = p.Name, p.Default
	}
	for _, a := range args {
		if len(names) == 0 {
			return nil, fmt.Errorf("takes no parameters, but got %q", a.Key)
		}
		if !slices.Contains(names, a.Key) {
			return nil, fmt.Errorf("parameter: %w", Unknown(a.Key, names))
		}
		texts[a.Key] = a.Value
	}
	values := make(Values, len(info.Params))
	for _, p := range info.Params {
		value, err := p.parse(texts[p.Name])
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
		values[p.Name] = value
	}
	if info.Check != nil {
		return values, info.Check(values)
	}
	return values, nil
}

// String returns the main name and the parameters that differ from their
// defaults, as results show it.
func (c Choice[T]) String() string { return c.text(false) }

// Full returns the main name and every parameter, so that the text means the
// same whatever the defaults are. A script goes by its file's name.
func (c Choice[T]) Full() string { return c.text(true) }

func (c Choice[T]) text(all bool) string {
	s := Spec{Kind: c.Info.Name}
	if all && c.Info.Script != nil {
		s.Kind = filepath.Base(c.Info.Script.Path)
	}
	for _, p := range c.Info.Params {
		if value := format(c.Values[p.Name]); all || value != p.Default && !p.Incidental {
			s.Args = append(s.Args, Arg{p.Name, value})
		}
	}
	return s.String()
}
