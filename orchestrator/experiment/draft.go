package experiment

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// Override is a key set on the command line. Several values sweep it.
type Override struct {
	Key    string
	Values []string
	Flag   string // how the user wrote it, for errors
}

// assignment is a dotted name and what it was given: one value, or those of a sweep.
type assignment struct {
	name   string
	key    *key
	part   string // what the name has beyond the key's
	values []value
	swept  bool
}

// draft is an experiment as it was written: each name once, later ones winning.
type draft []assignment

func (d *draft) assign(name string, at value, swept bool, values ...value) error {
	k, part, err := findKey(name)
	switch {
	case slices.Contains(sections, name) || name == "sweep":
		return at.blame(name, errors.New("is a section, and cannot be swept whole; sweep its keys"))
	case err != nil:
		return at.blame("", fmt.Errorf("key: %w", err))
	case name == "topology.path":
		return at.blame(name, errors.New("is no key of its own; give the path as topology"))
	case swept && k.scope == ofExperiment:
		return at.blame(name, errors.New("cannot be swept"))
	}
	values = expandAll(name, k, values)
	swept = swept || len(values) > 1
	i := slices.IndexFunc(*d, func(a assignment) bool { return a.name == name })
	if i >= 0 {
		old := (*d)[i]
		switch sameFile := at.file != "" && old.values[0].file != ""; {
		case sameFile && old.swept == swept:
			return at.blame(name, errors.New("is given twice"))
		case sameFile && old.swept:
			return nil // a file's sweep overrides its single value, whichever comes first
		}
		if name == "workload.trace" && at.file == "" && !old.swept {
			values = keepReading(old.values[0], values)
		}
		*d = slices.Delete(*d, i, i+1)
	}
	a := assignment{name, k, part, values, swept}
	if at.file == "" {
		*d = slices.DeleteFunc(*d, func(old assignment) bool { return old.values[0].file != "" && a.covers(old) })
	}
	*d = append(*d, a)
	return nil
}

// add takes a value for a dotted name, which may be a whole section or the sweep.
func (d *draft) add(name string, at, v value) error {
	if isSweep(name) {
		return d.addSweep(name, at, v)
	}
	if !slices.Contains(sections, name) {
		return d.assign(name, at, false, v)
	}
	return d.addEach(name, v)
}

func isSweep(name string) bool { return name == "sweep" || strings.HasPrefix(name, "sweep.") }

func (d *draft) addEach(section string, v value) error {
	entries, err := v.entries()
	if err != nil {
		return v.blame(section, err)
	}
	for _, e := range entries {
		if err := d.add(strings.TrimPrefix(section+"."+e.name, "."), e.key, e.value); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) addSweep(name string, at, v value) error {
	if name == "sweep" || (v.isMapping() && len(v.node.Content) > 0) {
		return d.addEach(name, v)
	}
	if !v.isList() || len(v.node.Content) == 0 {
		return v.blame(name, errors.New("takes a list of values, such as [lce, lcd]"))
	}
	items := v.items()
	for i := 1; i < len(items); i++ {
		if err := checkComma(items[i-1], items[i]); err != nil {
			return v.blame(name, err)
		}
	}
	return d.assign(strings.TrimPrefix(name, "sweep."), at, true, items...)
}

func (d *draft) addFile(path string) error {
	v, err := readFile(path)
	if err != nil {
		return err
	}
	if !v.isMapping() {
		return v.blame("", errors.New("not an experiment, which is a mapping of keys to values; a topology goes after --topo"))
	}
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if name = strings.TrimSpace(strings.ToValidUTF8(name, "_")); name != "" {
		if err := d.assign("name", value{}, false, value{node: literal(name)}); err != nil {
			return err
		}
	}
	v.dir = filepath.Dir(path)
	return d.addEach("", v)
}

func (d *draft) addOverride(o Override) error {
	if o.Key == "" || len(o.Values) == 0 {
		return blame(o.Flag, "", errors.New("takes key=value"))
	}
	values := make([]value, len(o.Values))
	for i, text := range o.Values {
		var err error
		if values[i], err = readFlag(o.Flag, text); err != nil {
			return blame(o.Flag, o.Key, err)
		}
	}
	switch {
	case len(values) == 1:
		return d.add(o.Key, values[0], values[0])
	case isSweep(o.Key):
		return blame(o.Flag, o.Key, errors.New("is given twice"))
	}
	return d.assign(o.Key, values[0], true, values...)
}
