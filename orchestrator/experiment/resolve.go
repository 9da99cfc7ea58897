package experiment

import (
	"fmt"

	"github.com/cachenet/cachenet/internal/spec"
)

// resolve returns the settings in which each assignment has the value that picks
// chooses for it.
func (d draft) resolve(picks []int) (*Settings, error) {
	s := &Settings{places: map[string]string{}}
	for i := range keys {
		if err := d.read(s, &keys[i], picks); err != nil {
			return nil, err
		}
	}
	if s.Workload.traceFile.Path != "" {
		return s, nil // they are checked once the trace is read
	}
	if err := s.adoptSizes(); err != nil {
		return nil, err
	}
	return s, s.check()
}

func (d draft) read(s *Settings, k *key, picks []int) error {
	v, err := readFlag("", k.Default)
	if err != nil {
		return err
	}
	for j, a := range d {
		if a.key == k && a.part == "" {
			v = a.values[picks[j]]
		}
	}
	if err := k.read(s, v); err != nil {
		return v.blame(k.Name, err)
	}
	s.places[k.Name] = v.place()
	return d.refine(s, k, picks)
}

// unrefined returns settings in which k has the run's value, but for the parts of
// it that are swept: those have columns, and lines in a saved file, of their own.
func (d draft) unrefined(k *key, r *Run) *Settings {
	var rest draft
	var picks []int
	for j, a := range d {
		if a.key != k || a.part == "" || !a.swept {
			rest, picks = append(rest, a), append(picks, r.picks[j])
		}
	}
	s := &Settings{places: map[string]string{}}
	if len(rest) == len(d) || rest.read(s, k, picks) != nil {
		return &r.Settings
	}
	return s
}

// refine applies the names that reach into a key's value.
func (d draft) refine(s *Settings, k *key, picks []int) error {
	var refined *spec.Spec
	var last value
	for j, a := range d {
		if a.key != k || a.part == "" {
			continue
		}
		last = a.values[picks[j]]
		if !k.hasKind() {
			if err := s.refineNode(a.part, last); err != nil {
				return err
			}
			continue
		}
		text, err := last.text()
		if err == nil && refined == nil {
			refined, err = specOf(k.write(s))
		}
		if err != nil {
			return last.blame(a.name, err)
		}
		*refined = refined.With(a.part, text)
	}
	if refined == nil {
		return nil
	}
	s.places[k.Name] = last.place()
	return last.blame(k.Name, k.read(s, value{node: literal(refined.String())}))
}

func specOf(written any) (*spec.Spec, error) {
	text, ok := written.(string)
	if !ok {
		return nil, fmt.Errorf("%s has no parameters", oneLine(written))
	}
	s, err := spec.Parse(text)
	return &s, err
}

// label returns the value that assignment j has in a run, as result tables show it.
func (d draft) label(j int, r *Run) string {
	switch a := &d[j]; {
	case a.part != "":
		return oneLine(a.values[r.picks[j]].node)
	case a.key.label != nil:
		return a.key.label(d.unrefined(a.key, r))
	default:
		return oneLine(a.key.write(d.unrefined(a.key, r)))
	}
}
