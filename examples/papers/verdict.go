package main

import "math"

// claim says that a quantity is above zero or, if it has a tolerance, near zero.
type claim struct {
	text      string
	paper     float64 // its size in the paper, or unstated
	unit      string
	ours      []reading
	tolerance float64
}

// reading is the quantity at one choice of a value that the paper leaves open.
type reading struct {
	choice string // empty if there is just one
	series
}

const (
	unstated = 0
	percent  = "%"
	pts      = " points"

	// sameSize is the factor within which a figure counts as the paper's.
	sameSize = 1.5
)

// floor is the size below which an effect is negligible.
func (c claim) floor() float64 {
	if c.paper != unstated {
		return c.paper / 10
	}
	return map[string]float64{percent: 1, pts: 0.5}[c.unit]
}

// verdict judges a confidence interval. docs/papers.md states these rules.
func (c claim) verdict(low, high float64) string {
	least, most := c.paper/sameSize, c.paper*sameSize
	switch {
	case math.IsNaN(low) || math.IsNaN(high):
		return "undecided"
	case c.tolerance > 0:
		return c.likeness(low, high)
	case max(-low, high) <= c.floor():
		return "negligible"
	case low <= 0 && high < least:
		return "**no**"
	case low <= 0:
		return "undecided"
	case c.paper == unstated, least <= low && high <= most:
		return "yes"
	case low > most:
		return "larger"
	case high < least:
		return "smaller"
	}
	return "size undecided"
}

func (c claim) likeness(low, high float64) string {
	switch {
	case max(-low, high) <= c.tolerance:
		return "yes"
	case low > c.tolerance || high < -c.tolerance:
		return "**no**"
	}
	return "undecided"
}
