package report

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/label"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// scale places the values of a swept key on an axis: by size if all are quantities
// of one kind, and else in rows.
type scale struct {
	key     string
	label   label.Label
	values  []string
	places  map[string]float64
	numeric bool
	unit    string
}

// quantities lists the kinds of value, each with its reader.
var quantities = []struct {
	unit  string
	parse func(string) (float64, error)
}{
	{"", spec.ParseNumber},
	{"%", func(text string) (float64, error) {
		if !strings.HasSuffix(text, "%") {
			return 0, errors.ErrUnsupported
		}
		return spec.ParseNumber(strings.TrimSuffix(text, "%"))
	}},
	{"ms", func(text string) (float64, error) {
		d, err := spec.ParseDuration(text)
		return float64(d) / float64(time.Millisecond), err
	}},
	{"kB", func(text string) (float64, error) {
		bytes, err := spec.ParseBytes(text)
		return float64(bytes) / 1e3, err
	}},
	{"Mbit/s", func(text string) (float64, error) {
		bits, err := spec.ParseBandwidth(text)
		if err == nil && bits == 0 {
			err = errors.ErrUnsupported // "unlimited" has no place among numbers
		}
		return bits / 1e6, err
	}},
}

// thousands gives the unit that is a thousand times another.
var thousands = map[string]string{"ms": "s", "kB": "MB", "MB": "GB", "Mbit/s": "Gbit/s"}

func newScale(key string, runs []*run) scale {
	x := scale{key: key, values: distinct(runs, func(r *run) string { return r.setting(key) }), places: map[string]float64{}}
	x.label = runs[0].label(key)
	if slices.ContainsFunc(runs, func(r *run) bool { return r.label(key) != x.label }) {
		x.label = label.Of(key, "") // policies share the parameter's name, but not its meaning
	}
	for _, q := range quantities {
		x.numeric = !slices.ContainsFunc(x.values, func(value string) bool {
			place, err := q.parse(value)
			x.places[value] = place
			return err != nil
		})
		if x.numeric {
			x.unit = x.label.UnitOf(q.unit)
			x.enlargeUnit()
			return x
		}
	}
	for i, value := range x.values {
		x.places[value] = float64(i)
	}
	return x
}

// enlargeUnit keeps an axis from counting thousands of milliseconds or kilobytes.
func (x *scale) enlargeUnit() {
	for thousands[x.unit] != "" && slices.ContainsFunc(x.values, func(v string) bool { return x.places[v] >= 2000 }) {
		x.unit = thousands[x.unit]
		for value := range x.places {
			x.places[value] /= 1000
		}
	}
}

// ordered returns the values in the order of their places.
func (x scale) ordered() []string {
	return slices.SortedStableFunc(slices.Values(x.values), func(a, b string) int { return cmp.Compare(x.places[a], x.places[b]) })
}

func (x scale) chart(m metric, series []chart.Series) chart.Drawing {
	y := chart.Axis{Label: m.label}
	if !x.numeric {
		rows := &chart.Rows{Title: x.label.Title(), Value: y, Series: series, Shared: true}
		for _, value := range x.values {
			rows.Names = append(rows.Names, x.label.Value(value))
		}
		return rows
	}
	axis := chart.Axis{Label: x.label.Title(), Log: true}
	if x.unit != "" {
		axis.Label += " (" + x.unit + ")"
	}
	axis.Whole = !slices.ContainsFunc(x.values, func(v string) bool { return x.places[v] != math.Trunc(x.places[v]) })
	return &chart.Lines{X: axis, Y: y, Series: series}
}
