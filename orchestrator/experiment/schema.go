package experiment

import (
	"encoding/json"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
)

// WriteSchema writes a JSON Schema of the experiment file. It knows the keys and
// the form of each value, but not whether values fit together.
func WriteSchema(w io.Writer) error {
	defined := definitions{}
	for family, kinds := range families {
		defined[family] = form.Kinds(kinds())
	}
	names := defined.names()
	for _, n := range names {
		if n.sweepable {
			names = append(names, name{path: "sweep." + n.path, form: form.Several(n.form)})
		}
	}
	root := section("", names)
	root.Dialect, root.Title, root.Definitions = "http://json-schema.org/draft-07/schema#", "cachenet experiment", defined
	root.Fields["sweep"].Help = "Lists of values for keys. Every combination runs"
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(root)
}

// name is a dotted name that a file may give a value. A * stands for a node.
type name struct {
	path      string
	form      *form.Form
	sweepable bool
}

// definitions holds each form once, however many ways there are to write its key.
type definitions map[string]*form.Form

// names defines every key, and every name that reaches into a key's value.
func (d definitions) names() (names []name) {
	define := func(path string, f *form.Form, sweepable bool) {
		id := strings.ReplaceAll(path, "*", "NODE")
		if d[id] != nil { // a parameter of several kinds
			d[id] = form.Either(d[id], f)
			return
		}
		d[id], names = f, append(names, name{path, form.Defined(id), sweepable})
	}
	for _, k := range keys {
		var defaultValue any
		_ = yaml.Unmarshal([]byte(k.Default), &defaultValue) // or else no default is shown
		define(k.Name, k.form.Explained(k.PlainHelp(), defaultValue), k.scope != ofExperiment)
		for _, kind := range k.listKinds() {
			for _, p := range kind.Params {
				if path := k.Name + "." + p.Name; path != "topology.path" {
					define(path, form.Param(p), true)
				}
			}
		}
	}
	// A script's parameters may have any name.
	for _, key := range []string{"cache.strategy", "cache.replacement"} {
		define(key+".*", form.Text(), true)
	}
	// The pattern for a node matches its fields' names too, so it accepts their values.
	define("cache.nodes.*", form.Either(nodeForm, policyFields["strategy"].form, policyFields["replacement"].form), true)
	for _, field := range slices.Sorted(maps.Keys(policyFields)) {
		define("cache.nodes.*."+field, policyFields[field].form, true)
	}
	return names
}

// section returns the form of the mapping that holds the names below a prefix. Each
// may be written with dots or nested, but editors offer one way alone: the keys of
// a sweep with dots, and all others nested.
func section(prefix string, names []name) *form.Form {
	f := form.Mapping(map[string]*form.Form{})
	f.Matching = map[string]*form.Form{}
	for _, rest := range pathsBelow(prefix, names) {
		value := formOf(prefix+rest, names)
		offered := !strings.Contains(rest, ".")
		if prefix == "sweep." {
			offered = !slices.Contains(sections, rest) && !strings.Contains(rest, "*")
		}
		if offered && rest != "*" {
			f.Fields[rest] = value
		} else {
			f.Matching["^"+strings.ReplaceAll(regexp.QuoteMeta(rest), `\*`, ".+")+"$"] = value
		}
	}
	return f
}

// pathsBelow returns what follows a prefix in names, and the sections on the way.
func pathsBelow(prefix string, names []name) (paths []string) {
	for _, n := range names {
		rest, found := strings.CutPrefix(n.path, prefix)
		for ; found; rest, found = cutLast(rest) {
			paths = append(paths, rest)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func cutLast(path string) (parent string, found bool) {
	i := strings.LastIndex(path, ".")
	return path[:max(i, 0)], i >= 0
}

// formOf returns the form of a name's value, or that of a section. In a sweep, the
// parts of a key's value may be nested within the key.
func formOf(path string, names []name) *form.Form {
	i := slices.IndexFunc(names, func(n name) bool { return n.path == path })
	switch {
	case i < 0:
		return section(path+".", names)
	case isSweep(path) && pathsBelow(path+".", names) != nil:
		parts := section(path+".", names)
		parts.Types = []string{"object"}
		return form.Either(names[i].form, parts)
	}
	return names[i].form
}
