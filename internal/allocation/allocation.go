// Package allocation holds the rules by which routers share their total cache space.
package allocation

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/words"
)

// Network is what the rules may ask. Its nodes are numbered from 0.
type Network struct {
	Routers     []int // the nodes that may have a cache
	Degree      func(node int) int
	Depth       func(node int) int // hops to the nearest producer
	Betweenness func() []float64   // by node
	Medians     func(count int) []int
	Seed        uint64
}

// weigher returns the function that gives a router its weight.
type weigher func(n *Network, v spec.Values) func(node int) float64

var rules spec.Registry[weigher]

func init() {
	const mostRouters = 1_000_000
	counted := []spec.Param{spec.Int("count", 1, 1, mostRouters, "how many routers get a cache")}

	rules.Add(spec.Info{Name: "uniform", Summary: "Every router alike"}, func(*Network, spec.Values) func(int) float64 {
		return func(int) float64 { return 1 }
	})
	rules.Add(spec.Info{Name: "degree", Summary: "In proportion to a router's links"}, func(n *Network, _ spec.Values) func(int) float64 {
		return func(i int) float64 { return float64(n.Degree(i)) }
	})
	rules.Add(spec.Info{Name: "betweenness", Summary: "In proportion to a router's betweenness"}, func(n *Network, _ spec.Values) func(int) float64 {
		return func(i int) float64 { return n.Betweenness()[i] }
	})
	rules.Add(spec.Info{Name: "edge", Summary: "More for routers far from the producers"}, func(n *Network, _ spec.Values) func(int) float64 {
		return func(i int) float64 { return float64(n.Depth(i)) }
	})
	rules.Add(spec.Info{Name: "core", Summary: "More for routers near the producers"}, nearProducers)
	rules.Add(spec.Info{
		Name: "central", Summary: "Only the routers of highest betweenness",
		Params: []spec.Param{spec.Float("share", 0.25, 0.000001, 1, "the share of the routers that get a cache")},
	}, mostCentral)
	rules.Add(spec.Info{Name: "random", Summary: "Only routers drawn from the seed", Params: counted}, atRandom)
	rules.Add(spec.Info{Name: "medians", Summary: "Only the routers that are nearest to all others, by delay", Params: counted},
		func(n *Network, v spec.Values) func(int) float64 { return only(n.Medians(v.Int("count"))) })
}

func nearProducers(n *Network, _ spec.Values) func(int) float64 {
	deepest := 0
	for _, i := range n.Routers {
		deepest = max(deepest, n.Depth(i))
	}
	return func(i int) float64 { return float64(deepest + 1 - n.Depth(i)) }
}

func mostCentral(n *Network, v spec.Values) func(int) float64 {
	routers, betweenness := slices.Clone(n.Routers), n.Betweenness()
	slices.SortStableFunc(routers, func(a, b int) int { return cmp.Compare(betweenness[b], betweenness[a]) })
	count := max(int(math.Round(v.Float("share")*float64(len(routers)))), 1)
	return only(routers[:min(count, len(routers))])
}

// atRandom takes the first of one order, so that a larger count keeps a smaller one's routers.
func atRandom(n *Network, v spec.Values) func(int) float64 {
	routers := slices.Clone(n.Routers)
	seed.Stream(n.Seed, "allocation", 0).Shuffle(len(routers), func(i, j int) { routers[i], routers[j] = routers[j], routers[i] })
	return only(routers[:v.Int("count")])
}

func only(routers []int) func(int) float64 {
	weights := make(map[int]float64, len(routers))
	for _, i := range routers {
		weights[i] = 1
	}
	return func(i int) float64 { return weights[i] }
}

// Kinds describes every rule.
func Kinds() []spec.Info { return rules.List() }

// Rule is a rule with checked parameters.
type Rule struct{ spec.Choice[weigher] }

// Parse reads a choice such as "degree" or "medians,count=5".
func Parse(text string) (Rule, error) {
	choice, err := rules.Resolve(text)
	return Rule{choice}, err
}

// Random reports whether the weights depend on the seed.
func (r Rule) Random() bool { return r.Info.Name == "random" }

// UsesBetweenness reports whether the weights depend on the routers' betweenness.
func (r Rule) UsesBetweenness() bool { return r.Info.Name == "betweenness" || r.Info.Name == "central" }

// UsesMedians reports whether the weights depend on the network's medians.
func (r Rule) UsesMedians() bool { return r.Info.Name == "medians" }

// Weights returns what each router's part of the total is in proportion to, in the
// order of n.Routers.
func (r Rule) Weights(n *Network) ([]float64, error) {
	if _, counted := r.Values["count"]; counted && r.Values.Int("count") > len(n.Routers) {
		return nil, fmt.Errorf("count is %d, but the network has only %s that can have a cache", r.Values.Int("count"), words.Count(len(n.Routers), "router"))
	}
	weights, weight := make([]float64, len(n.Routers)), r.Impl(n, r.Values)
	for k, i := range n.Routers {
		weights[k] = weight(i)
	}
	return weights, nil
}
