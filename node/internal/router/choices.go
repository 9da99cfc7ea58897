package router

import (
	"bytes"
	"slices"

	"github.com/cachenet/cachenet/node/ndn"
)

// Choice is the forwarding, BestRoute or Multicast, of the names under a prefix that
// are outside the catalog. NFD calls it a strategy choice.
type Choice struct {
	Prefix     ndn.Name
	Forwarding Forwarding
}

// defaultChoices are those of NFD's sample configuration.
var defaultChoices = []Choice{
	{nil, BestRoute},
	{ndn.Name("\x08\x03ndn\x08\x09broadcast"), Multicast},
	{ndn.Name("\x08\x09localhost"), Multicast},
}

// Choices returns the router's choices, each after those for its prefixes.
func (r *Router) Choices() []Choice { return r.choices }

// Choose sets the forwarding of a prefix or, given none, has it follow a shorter prefix's.
func (r *Router) Choose(prefix ndn.Name, f Forwarding) {
	r.choices = slices.DeleteFunc(slices.Clone(r.choices), func(c Choice) bool { return bytes.Equal(c.Prefix, prefix) })
	if f != "" {
		r.choices = append(r.choices, Choice{slices.Clone(prefix), f})
		slices.SortFunc(r.choices, func(a, b Choice) int { return bytes.Compare(a.Prefix, b.Prefix) })
	}
}

// multicasts reports whether an Interest goes to all eligible faces, and not only to the best.
func (r *Router) multicasts(name ndn.Name) bool {
	for _, c := range slices.Backward(r.choices) {
		if bytes.HasPrefix(name, c.Prefix) {
			return c.Forwarding == Multicast
		}
	}
	return false
}
