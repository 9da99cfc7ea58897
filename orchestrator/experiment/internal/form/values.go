package form

import (
	"math"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

// numeral matches a number, with the underscores that make it text to YAML.
const numeral = `\+?[0-9_.]+([eE][-+]?[0-9]+)?`

// Text accepts any single value.
func Text() *Form { return &Form{Types: []string{"string", "number", "boolean"}} }

// Words accepts one of some words.
func Words(words ...string) *Form {
	return &Form{Types: []string{"string"}, Enum: words, words: words}
}

// Truth accepts true and false, in YAML's other spellings too.
func Truth() *Form {
	f := text("true|True|TRUE|false|False|FALSE|yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF", "Write true or false.")
	f.Types, f.words = append(f.Types, "boolean"), []string{"true", "false"}
	return f
}

// Whole accepts a whole number from low to high.
func Whole(low, high float64) *Form {
	return text(`\+?[0-9_]+|[0-9_.]+[eE]\+?[0-9]+`, "Write a whole number.").or("integer", low, high)
}

// Number accepts a number from low to high.
func Number(low, high float64) *Form { return text(numeral, "Write a number.").or("number", low, high) }

// Time accepts a span of time, such as 1.5ms or 1m30s.
func Time() *Form {
	return quantity("("+numeral+` ?`+anyOf(spec.TimeUnits())+")+", "Write a time with its unit, such as 10ms.")
}

// Share accepts a percentage.
func Share() *Form { return quantity(numeral+` ?%`, "Write a share with a percent sign, such as 1%.") }

// Bandwidth accepts a rate, or the word for none.
func Bandwidth() *Form {
	rate := text(numeral+` ?`+anyOf(spec.RateUnits())+"(/s)?", "Write a rate with its unit, such as 10Mbit.")
	return Either(rate, Words("unlimited"))
}

// Bytes accepts a size with its unit.
func Bytes() *Form {
	return text(numeral+` ?`+anyOf(spec.ByteUnits()), "Write a size with its unit, such as 1GB.")
}

// Memory accepts a size as Docker writes it.
func Memory() *Form {
	return text(numeral+` ?([kKmMgGtTpP][iI]?)?[bB]?`, "Write a size such as 64MiB.").or("integer", 0, math.Inf(1))
}

// Path accepts what cannot be a mistyped kind: it has a dot or a slash before any =.
func Path() *Form { return text(`[^=]*[./].*`, "Write a kind, or a path such as ./net.graphml.") }

// Names accepts a list of nodes.
func Names() *Form { return Several(&Form{Types: append(Text().Types, "null")}) }

// Ends accepts a link's two nodes.
func Ends() *Form {
	f := Names()
	f.MinItems, f.MaxItems = 2, 2
	return f
}

func text(pattern, help string) *Form {
	return &Form{Types: []string{"string"}, Pattern: "^(" + pattern + ")$", PatternHelp: help, TypeHelp: help}
}

// quantity accepts text with a unit, and a zero without one.
func quantity(pattern, help string) *Form {
	zero := &Form{Types: []string{"number"}, Minimum: new(0.0), Maximum: new(0.0)}
	return &Form{Types: []string{"string", "number"}, If: zero, Else: text("0|"+pattern, help)}
}

// or makes a new form accept numbers as well as text.
func (f *Form) or(kind string, low, high float64) *Form {
	f.Types, f.Minimum = append(f.Types, kind), &low
	if high < math.MaxInt64 {
		f.Maximum = &high
	}
	return f
}

// anyOf returns a pattern for one of some words, which need no escapes.
func anyOf(words []string) string { return "(" + strings.Join(words, "|") + ")" }
