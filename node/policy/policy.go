// Package policy describes a strategy or a replacement policy to its users: its name, and
// the parameters that cachenet then checks, lists and sweeps. See strategy.Register and
// store.Register.
package policy

import (
	"time"

	"github.com/cachenet/cachenet/internal/spec"
)

// Info is a policy's Name, a Summary of one line, the Source that defines it, and its Params.
type Info = spec.Info

// Param is one parameter, as made by the functions below.
type Param = spec.Param

// Values holds a checked value for each parameter. Read them with the methods Int, Float,
// Duration and Text.
type Values = spec.Values

// Int is a whole number from low to high.
func Int(name string, value, low, high int, help string) Param {
	return spec.Int(name, value, low, high, help)
}

// Float is a real number from low to high, which may be infinite.
func Float(name string, value, low, high float64, help string) Param {
	return spec.Float(name, value, low, high, help)
}

// Duration is a positive span of experiment time.
func Duration(name string, value time.Duration, help string) Param {
	return spec.Duration(name, value, help)
}

// OneOf is one of some words, by default the first. Values.Text reads it.
func OneOf(name string, words []string, help string) Param { return spec.OneOf(name, words, help) }
