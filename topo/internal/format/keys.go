package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// field is a key and its value, as a file spells them.
type field struct{ key, text string }

type fields []field

// get returns the value of a key in any letter case, or "".
func (values fields) get(key string) string {
	for _, f := range values {
		if strings.EqualFold(f.key, key) {
			return strings.TrimSpace(f.text)
		}
	}
	return ""
}

// set gives a key a value, in place of any that it has.
func (values fields) set(key, text string) fields {
	return append(values.without(key), field{key, text})
}

// without returns a copy that lacks some keys, in any letter case.
func (values fields) without(keys ...string) fields {
	return slices.DeleteFunc(slices.Clone(values), func(f field) bool {
		return slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(f.key, key) })
	})
}

// aliases are other programs' names for attributes. The main name overrides
// them, and an earlier alias a later one.
var aliases = map[string][]string{
	"delay":     {"latency"},
	"bandwidth": {"bw", "capacity"},
	"queue":     {"max_queue_size"},
	"weight":    {"metric", "cost"},
	lengthKey:   {"distance_km", "dist_km"},
	"label":     {"name"},
	"Latitude":  {"lat"},
	"Longitude": {"lon", "lng"},
}

const fraction = "fraction"

// keyUnits maps the units that a key may end in, as in delay_ms, to the
// spelling that values have.
var keyUnits = map[string]string{
	"ns": "ns", "us": "us", "µs": "us", "ms": "ms", "msec": "ms", "s": "s", "sec": "s",
	"bps": "bit", "kbps": "kbit", "mbps": "Mbit", "gbps": "Gbit",
	"bit": "bit", "kbit": "kbit", "mbit": "Mbit", "gbit": "Gbit",
	"bit/s": "bit", "kbit/s": "kbit", "mbit/s": "Mbit", "gbit/s": "Gbit",
	"%": "%", "percent": "%", "pct": "%", fraction: fraction, "packets": "",
}

// keyTable finds which attribute of a node or link each key of a file means.
type keyTable[T any] struct {
	attributes []attribute[T]
	omitted    map[string]bool   // the attributes to leave out
	units      map[string]string // of bare numbers, by attribute, where the key has none
	matches    map[string]keyMatch
	unknown    []string // keys, in the order met
}

type keyMatch struct {
	attribute int // -1 for none
	rank      int // 0 for the main name
	unit      string
}

func newKeyTable[T any](attributes []attribute[T]) keyTable[T] {
	return keyTable[T]{attributes: attributes, omitted: map[string]bool{}, units: map[string]string{}, matches: map[string]keyMatch{}}
}

// useGraphUnits takes the units that a graph declares in the manner of FNSS.
func (t *keyTable[T]) useGraphUnits(graph fields) {
	t.units["delay"], t.units["bandwidth"] = graph.get("delay_unit"), graph.get("capacity_unit")
}

func (t *keyTable[T]) match(key string) keyMatch {
	m, ok := t.matches[key]
	if !ok {
		m = t.lookUp(key)
		if t.matches[key] = m; m.attribute < 0 {
			t.unknown = append(t.unknown, key)
		}
	}
	return m
}

func (t *keyTable[T]) lookUp(key string) keyMatch {
	words := strings.FieldsFunc(strings.ToLower(key), func(r rune) bool { return strings.ContainsRune(" _-()[]", r) })
	words = slices.DeleteFunc(words, func(word string) bool { return word == "in" })
	var unit string
	// MBps would be bytes, which lower case hides.
	if n := len(words); n > 1 && !strings.Contains(key, "Bps") {
		if spelling, ok := keyUnits[words[n-1]]; ok {
			words, unit = words[:n-1], spelling
		}
	}
	name := strings.Join(words, "_")
	for i, a := range t.attributes {
		if rank := slices.Index(append([]string{strings.ToLower(a.name)}, aliases[a.name]...), name); rank >= 0 {
			return keyMatch{i, rank, unit}
		}
	}
	return keyMatch{attribute: -1}
}

func isLinkAttribute(key string) bool {
	return (&keyTable[netlist.Link]{attributes: linkAttributes}).lookUp(key).attribute >= 0
}

// read sets the attributes that the values give. An empty value gives none.
func (t *keyTable[T]) read(item *T, values fields) error {
	chosen := make(fields, len(t.attributes))
	for _, f := range values {
		if f.text = strings.TrimSpace(f.text); f.text == "" {
			continue
		}
		m := t.match(f.key)
		if m.attribute < 0 || t.omitted[t.attributes[m.attribute].name] {
			continue
		}
		switch earlier := chosen[m.attribute]; {
		case earlier.text == "" || m.rank < t.matches[earlier.key].rank:
			chosen[m.attribute] = f
		case m.rank == t.matches[earlier.key].rank && f != earlier:
			return fmt.Errorf("%q and %q both give the %s; remove one", earlier.key, f.key, t.attributes[m.attribute].name)
		}
	}
	for i, a := range t.attributes {
		if f := chosen[i]; f.text != "" {
			text, err := withUnit(f.text, cmp.Or(t.matches[f.key].unit, t.units[a.name]))
			if err == nil {
				err = a.parse(item, text)
			}
			if err != nil {
				return fmt.Errorf("%s: %w", f.key, err)
			}
		}
	}
	return nil
}

// withUnit gives a bare number its unit, and leaves other text as it is.
func withUnit(text, unit string) (string, error) {
	switch n, bare := number(text); {
	case !bare:
		return text, nil
	case unit == fraction:
		share, err := spec.ParseFloat(text, 0, 1)
		return spec.FormatPercent(share), err
	case unit == "bit" && n == 0:
		return "unlimited", nil
	}
	return text + unit, nil
}

// number reads any finite number.
func number(text string) (float64, bool) {
	n, err := spec.ParseNumber(text)
	return n, err == nil
}
