package experiment

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/allocation"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
	"github.com/cachenet/cachenet/topo"
	"github.com/cachenet/cachenet/traffic"
)

// field reads one key into a struct of type S, and writes it out again.
type field[S any] struct {
	read func(*S, value) error
	// write returns plain data that read would take back, or nil if unset.
	write func(*S) any
	// label, if set, is a shorter form for result tables.
	label func(*S) string
	// form is what editors are told that read takes.
	form *form.Form
	// kinds is set for a "kind,key=value", whose parameters are keys of their own.
	kinds func() []spec.Info
}

func (f field[S]) hasKind() bool { return f.kinds != nil }

func (f field[S]) listKinds() []spec.Info {
	if !f.hasKind() {
		return nil
	}
	return f.kinds()
}

// codec reads and writes values of one type.
type codec[T any] struct {
	parse  func(string) (T, error)
	format func(T) any
	form   *form.Form
}

// scalar is the field that lies where at points.
func scalar[S, T any](c codec[T], at func(*S) *T) field[S] {
	return field[S]{
		read: func(s *S, v value) error {
			text, err := v.text()
			if err == nil {
				*at(s), err = c.parse(text)
			}
			return err
		},
		write: func(s *S) any { return c.format(*at(s)) },
		form:  c.form,
	}
}

// optional makes a codec for a pointer, which is nil while the key is unset.
func optional[T any](c codec[T]) codec[*T] {
	return codec[*T]{
		func(text string) (*T, error) {
			v, err := c.parse(text)
			return &v, err
		},
		func(v *T) any {
			if v == nil {
				return nil
			}
			return c.format(*v)
		},
		c.form,
	}
}

func orAuto[T comparable](c codec[T]) codec[T] { return orWord("auto", c) }

// orWord lets a word stand for the zero value.
func orWord[T comparable](word string, c codec[T]) codec[T] {
	var zero T
	return codec[T]{
		func(text string) (T, error) {
			if text == word {
				return zero, nil
			}
			return c.parse(text)
		},
		func(v T) any {
			if v == zero {
				return word
			}
			return c.format(v)
		},
		form.Either(c.form, form.Words(word)),
	}
}

// families lists the kinds of each registry. Another module adds its own after these
// variables are set.
var families = map[string]func() []spec.Info{
	"topologies": topo.Kinds, "placements": topo.Placements, "laws": traffic.Kinds, "sizes": traffic.SizeKinds,
	"strategies": strategy.Kinds, "replacements": store.Kinds, "allocations": allocation.Kinds,
}

// choice is a checked "kind,key=value".
type choice interface {
	String() string
	Full() string
}

// kinded is a field that holds a choice, where at points.
func kinded[S any, T choice](family string, parse func(string) (T, error), at func(*S) **T) field[S] {
	return field[S]{
		form:  form.Defined(family),
		kinds: families[family],
		read: func(s *S, v value) error {
			text, err := v.kindText()
			if err != nil {
				return err
			}
			chosen, err := parse(text)
			*at(s) = &chosen
			if err != nil {
				return cmp.Or(misplaced(text, family), err)
			}
			return nil
		},
		write: func(s *S) any {
			if *at(s) == nil {
				return nil
			}
			return (**at(s)).Full()
		},
		label: func(s *S) string { return (**at(s)).String() },
	}
}

// misplaced catches a replacement policy given for a strategy, and the reverse.
func misplaced(text, family string) error {
	s, _ := spec.Parse(text) // what has no kind is in no family
	in := func(family string) bool { return spec.Named(families[family](), s.Kind) }
	switch {
	case in(family):
	case family == "strategies" && in("replacements"):
		return fmt.Errorf("%q is a replacement policy; give it as cache.replacement or --replacement", s.Kind)
	case family == "replacements" && in("strategies"):
		return fmt.Errorf("%q is a strategy; give it as cache.strategy or --strategy", s.Kind)
	}
	return nil
}

// within turns a field of a part into a field of the whole.
func within[S, P any](f field[P], part func(*S) *P) field[S] {
	whole := field[S]{
		form:  f.form,
		kinds: f.kinds,
		read:  func(s *S, v value) error { return f.read(part(s), v) },
		write: func(s *S) any { return f.write(part(s)) },
	}
	if f.label != nil {
		whole.label = func(s *S) string { return f.label(part(s)) }
	}
	return whole
}

func whole[T int | uint64](low, high int) codec[T] {
	return codec[T]{
		func(text string) (T, error) {
			n, err := spec.ParseInt(text, low, high)
			return T(n), err
		},
		func(n T) any { return n },
		form.Whole(float64(low), float64(high)),
	}
}

func number(low, high float64) codec[float64] {
	return codec[float64]{
		func(text string) (float64, error) { return spec.ParseFloat(text, low, high) },
		func(f float64) any {
			return &yaml.Node{Kind: yaml.ScalarNode, Value: strconv.FormatFloat(f, 'f', -1, 64)}
		},
		form.Number(low, high),
	}
}

func oneOf[T ~string](words ...string) codec[T] {
	return codec[T]{
		func(text string) (T, error) {
			word, err := spec.ParseWord(text, words)
			return T(word), err
		},
		func(word T) any { return string(word) },
		form.Words(words...),
	}
}

var (
	anyText   = codec[string]{func(s string) (string, error) { return s, nil }, func(s string) any { return s }, form.Text()}
	duration  = codec[time.Duration]{spec.ParseDuration, func(d time.Duration) any { return d.String() }, form.Time()}
	period    = codec[time.Duration]{spec.ParsePositiveDuration, duration.format, form.Time()}
	percent   = codec[float64]{spec.ParsePercent, func(f float64) any { return spec.FormatPercent(f) }, form.Share()}
	bandwidth = codec[float64]{spec.ParseBandwidth, func(f float64) any { return spec.FormatBandwidth(f) }, form.Bandwidth()}
	truth     = codec[bool]{
		func(text string) (bool, error) {
			// YAML 1.1, which PyYAML writes and reads, has the other words.
			if is, ok := map[string]bool{"true": true, "yes": true, "on": true, "false": false, "no": false, "off": false}[strings.ToLower(text)]; ok {
				return is, nil
			}
			return false, spec.Unknown(text, []string{"true", "false"})
		},
		func(b bool) any { return b },
		form.Truth(),
	}
)
