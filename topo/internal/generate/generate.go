// Package generate builds synthetic networks. Each generator is one file, which
// registers it. One that adds no consumers or no producers gets the default ones
// from topo.Graph.WithHosts.
package generate

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// Generator is a kind of network.
type Generator struct {
	Info   spec.Info
	Random bool // the seed matters
	build  func(g *builder, v spec.Values, rng *rand.Rand) error
}

// All lists the generators.
var All []Generator

func register(info spec.Info, build func(*builder, spec.Values)) {
	All = append(All, Generator{info, false, func(g *builder, v spec.Values, _ *rand.Rand) error {
		build(g, v)
		return nil
	}})
}

func registerRandom(info spec.Info, build func(*builder, spec.Values, *rand.Rand) error) {
	All = append(All, Generator{info, true, build})
}

// Build returns the network for values that Info has checked.
func (gen Generator) Build(v spec.Values, experimentSeed uint64) (netlist.Network, error) {
	var g builder
	err := gen.build(&g, v, seed.Stream(experimentSeed, "topology", 0))
	return g.Network, err
}

// builder is a network under construction. Routers come first, and hosts last.
type builder struct{ netlist.Network }

// addRouter appends a router named after its index, and returns that index.
func (g *builder) addRouter(level int) int {
	v := len(g.Nodes)
	g.Nodes = append(g.Nodes, netlist.Node{ID: "r" + strconv.Itoa(v), Role: netlist.Router, Level: level})
	return v
}

func (g *builder) addLink(a, b int) { g.Links = append(g.Links, netlist.Link{A: a, B: b}) }

func (g *builder) addChildren(parent, children int) {
	for range children {
		g.addLink(parent, g.addRouter(g.Nodes[parent].Level+1))
	}
}

// addTree numbers a complete tree's routers level by level, from the root.
func (g *builder) addTree(fanout, depth int) {
	for parent := g.addRouter(1); g.Nodes[parent].Level < depth; parent++ {
		g.addChildren(parent, fanout)
	}
}

// addHosts attaches a host to each of the routers, and numbers them from 0.
func (g *builder) addHosts(role, prefix string, routers []int) {
	for i, router := range routers {
		g.addLink(router, len(g.Nodes))
		g.Nodes = append(g.Nodes, netlist.Node{ID: prefix + strconv.Itoa(i), Role: role})
	}
}

// addPeers attaches hosts of both roles to each router of the last level.
func (g *builder) addPeers(each int) {
	var routers []int
	for v, n := range g.Nodes {
		if n.Level == g.Nodes[len(g.Nodes)-1].Level {
			routers = append(routers, slices.Repeat([]int{v}, each)...)
		}
	}
	g.addHosts(netlist.Both, "h", routers)
}

// addCoreProducers attaches a producer to each of the n routers of highest degree.
func (g *builder) addCoreProducers(n int) {
	degrees, core := make([]int, len(g.Nodes)), make([]int, n)
	for _, l := range g.Links {
		degrees[l.A]++
		degrees[l.B]++
	}
	for i := range core {
		core[i] = slices.Index(degrees, slices.Max(degrees))
		degrees[core[i]] = -1
	}
	g.addHosts(netlist.Producer, "p", core)
}
