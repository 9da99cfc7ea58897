// Package label gives the keys of an experiment the names that figures show.
package label

import (
	"cmp"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

// Label is the name of a key, in the letter case that it has inside a sentence.
type Label struct {
	Noun    string
	Unit    string // of a value that is a bare number, if it has one
	Percent string // of a percentage, if "%" says too little
}

// Title returns the noun as it begins a line.
func (l Label) Title() string { return strings.ToUpper(l.Noun[:1]) + l.Noun[1:] }

// UnitOf spells out the unit of a value that is written bare, with "%" or with another unit.
func (l Label) UnitOf(written string) string {
	switch written {
	case "":
		return l.Unit
	case "%":
		return cmp.Or(l.Percent, written)
	}
	return written
}

// Value returns a value with the unit that its text leaves unsaid, and a network of the
// Topology Zoo by its name.
func (l Label) Value(value string) string {
	number, isPercent := strings.CutSuffix(value, "%")
	switch _, err := spec.ParseNumber(number); {
	case err != nil:
		return strings.TrimPrefix(value, "zoo,name=")
	case isPercent:
		return number + l.UnitOf("%")
	}
	return strings.TrimSpace(value + " " + l.Unit)
}

// Of returns the label of a key, or of a parameter such as cache.strategy.p. The kind is
// the strategy, replacement policy or topology that has the parameter, if it is known.
func Of(key, kind string) Label {
	if l, ok := keys[key]; ok {
		return l
	}
	if rest, ok := strings.CutPrefix(key, "cache.nodes."); ok {
		return ofRouter(rest)
	}
	for owner := key; strings.Contains(owner, "."); {
		owner = owner[:strings.LastIndex(owner, ".")]
		if l, ok := keys[owner]; ok {
			return ofParameter(l, kind, key[len(owner)+1:])
		}
	}
	return Label{Noun: "setting " + key} // of another version
}

func ofParameter(owner Label, kind, name string) Label {
	if l, ok := parameters[kind+"."+name]; ok {
		return l
	}
	return Label{Noun: "parameter " + name + " of " + cmp.Or(kind, "the "+owner.Noun)}
}

// ofRouter labels "r1", "r1.size" and the like.
func ofRouter(key string) Label {
	l := keys["cache.size"]
	if router, ok := strings.CutSuffix(key, ".size"); ok {
		l.Noun = "cache size of " + router
		return l
	}
	for _, field := range []string{".strategy", ".replacement"} {
		if router, ok := strings.CutSuffix(key, field); ok {
			return Label{Noun: keys["cache"+field].Noun + " of " + router}
		}
	}
	l.Noun = "cache of " + key
	return l
}
