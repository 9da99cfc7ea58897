package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Param describes one parameter of a kind.
type Param struct {
	Name    string `json:"name"`
	Default string `json:"default"`
	Accepts string `json:"accepts"`
	Help    string `json:"help"`

	// Incidental is set if results leave the parameter out of the kind's name.
	Incidental bool `json:"-"`

	Domain Domain `json:"-"`
	parse  func(string) (any, error)
}

// Domain is Accepts for programs.
type Domain struct {
	Type      any // a value of the parameter's type: int, float64, time.Duration or string
	Low, High float64
	Words     []string // nil if any text will do
}

// Int is a whole-number parameter from low to high.
func Int(name string, value, low, high int, help string) Param {
	accepts := fmt.Sprintf("%d to %d", low, high)
	if high == math.MaxInt {
		accepts = fmt.Sprintf("%d or more", low)
	}
	return Param{Name: name, Default: format(value), Accepts: accepts, Help: help, Domain: Domain{Type: value, Low: float64(low), High: float64(high)}, parse: func(text string) (any, error) {
		return ParseInt(text, low, high)
	}}
}

// Auto is the value of a Bound that is left to the program.
const Auto = "auto"

// Bound is a limit of at least 1, or by default Auto.
func Bound(name, help string) Param {
	const most = 1_000_000_000
	p := Int(name, 1, 1, most, help)
	number := p.parse
	p.Default, p.Accepts, p.Domain.Words = Auto, Auto+" or "+p.Accepts, []string{Auto}
	p.parse = func(text string) (any, error) {
		if text == Auto {
			return Auto, nil
		}
		return number(text)
	}
	return p
}

// Float is a real parameter from low to high, which may be infinite.
func Float(name string, value, low, high float64, help string) Param {
	return Param{Name: name, Default: format(value), Accepts: floatRange(low, high), Help: help, Domain: Domain{Type: value, Low: low, High: high}, parse: func(text string) (any, error) {
		return ParseFloat(text, low, high)
	}}
}

// Duration is a parameter that is a positive span of experiment time.
func Duration(name string, value time.Duration, help string) Param {
	return Param{Name: name, Default: format(value), Accepts: "a time", Help: help, Domain: Domain{Type: value}, parse: func(text string) (any, error) {
		return ParsePositiveDuration(text)
	}}
}

// Bytes is a parameter that is a positive size, such as 10kB.
func Bytes(name, value, help string) Param {
	return Param{Name: name, Default: value, Accepts: "bytes, with a unit", Help: help, Domain: Domain{Type: value}, parse: func(text string) (any, error) {
		bytes, err := ParseBytes(text)
		if err == nil && bytes == 0 {
			err = fmt.Errorf("%s is no size; give at least 1B", text)
		}
		return FormatBytes(bytes), err
	}}
}

// OneOf is a parameter with a fixed set of words. The first is the default.
func OneOf(name string, words []string, help string) Param {
	return Param{Name: name, Default: words[0], Accepts: strings.Join(words, ", "), Help: help, Domain: Domain{Type: words[0], Words: words}, parse: func(text string) (any, error) {
		return ParseWord(text, words)
	}}
}

// Flag is true or false, in any letter case.
func Flag(name string, value bool, help string) Param {
	p := OneOf(name, []string{format(value), format(!value)}, help)
	p.parse = func(text string) (any, error) {
		word, err := ParseWord(strings.ToLower(text), p.Domain.Words)
		return word == "true", err
	}
	return p
}

// Text is a free-form parameter, which the kind's Check should examine.
func Text(name, value, help string) Param {
	return Param{Name: name, Default: value, Accepts: "text", Help: help, Domain: Domain{Type: value}, parse: func(text string) (any, error) { return text, nil }}
}

// ParseWord returns text if it is one of words.
func ParseWord(text string, words []string) (string, error) {
	if !slices.Contains(words, text) {
		return "", Unknown(text, words)
	}
	return text, nil
}

// Values holds a checked value for every parameter of a kind. Asking for a
// parameter that the kind did not declare is a bug, and panics.
type Values map[string]any

// Int returns the value of an Int parameter.
func (v Values) Int(name string) int { return v[name].(int) }

// Bound returns the value of a Bound parameter, or auto if that is Auto or undeclared.
func (v Values) Bound(name string, auto int) int {
	if n, given := v[name].(int); given {
		return n
	}
	return auto
}

// Float returns the value of a Float parameter.
func (v Values) Float(name string) float64 { return v[name].(float64) }

// Duration returns the value of a Duration parameter.
func (v Values) Duration(name string) time.Duration { return v[name].(time.Duration) }

// Bytes returns the value of a Bytes parameter.
func (v Values) Bytes(name string) int64 {
	bytes, _ := ParseBytes(v.Text(name)) // it was written to be read
	return bytes
}

// Text returns the value of a Text or OneOf parameter.
func (v Values) Text(name string) string { return v[name].(string) }

func format(value any) string {
	if f, ok := value.(float64); ok {
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
	return fmt.Sprint(value)
}
