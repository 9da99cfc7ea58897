package experiment

import (
	"errors"
	"maps"
	"slices"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
)

// record is the fields of a mapping within a key's value, by name.
type record[S any] map[string]field[S]

func (r record[S]) read(s *S, key string, e entry) error {
	f, ok := r[e.name]
	if !ok {
		return e.key.blame(key, spec.Unknown(e.name, slices.Sorted(maps.Keys(r))))
	}
	return e.blame(key+"."+e.name, f.read(s, e.value))
}

func (r record[S]) readAll(s *S, key string, v value) error {
	entries, err := v.entries()
	for _, e := range entries {
		if err := r.read(s, key, e); err != nil {
			return err
		}
	}
	return err
}

// write leaves out the fields that have no value.
func (r record[S]) write(s *S) map[string]any {
	values := map[string]any{}
	for name, f := range r {
		if v := f.write(s); v != nil && v != "" {
			values[name] = v
		}
	}
	return values
}

func (r record[S]) form(required ...string) *form.Form {
	fields := map[string]*form.Form{}
	for name, f := range r {
		fields[name] = f.form
	}
	return form.Mapping(fields, required...)
}

// readEach reads a key whose value is a list of mappings, such as the example.
func readEach[T any](v value, key, example string, read func(value) (T, error)) (all []T, _ error) {
	if !v.isList() {
		return nil, errors.New("takes a list such as " + example)
	}
	for _, item := range v.items() {
		one, err := read(item)
		if err != nil {
			return nil, item.blame(key, err)
		}
		all = append(all, one)
	}
	return all, nil
}
