package topo

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// Placement chooses the routers that get a host. The zero value is "auto".
type Placement struct {
	rule  spec.Choice[placer]
	names []string // not nil exactly when made by PlaceAt
}

// placer picks routers. It is nil for "auto", which depends on the role.
type placer func(g *Graph, v spec.Values, rng *rand.Rand) ([]int, error)

var placers spec.Registry[placer]

func init() {
	fixed := func(pick func(*Graph) []int) placer {
		return func(g *Graph, _ spec.Values, _ *rand.Rand) ([]int, error) { return pick(g), nil }
	}
	counted := []spec.Param{spec.Int("count", 1, 1, netlist.MaxNodes, "routers to choose")}

	placers.Add(spec.Info{Name: "auto", Summary: "As the topology has it, or else the default"}, nil)
	placers.Add(spec.Info{Name: "all", Summary: "Every router"}, fixed((*Graph).routers))
	placers.Add(spec.Info{Name: "leaves", Summary: "The routers at the edge"}, fixed((*Graph).leaves))
	placers.Add(spec.Info{Name: "root", Summary: "The routers at the top"}, fixed((*Graph).roots))
	placers.Add(spec.Info{Name: "core", Summary: "The best-connected routers", Params: counted}, placeInCore)
	placers.Add(spec.Info{Name: "random", Summary: "Routers drawn from the seed", Params: counted}, placeAtRandom)
}

func placeInCore(g *Graph, v spec.Values, _ *rand.Rand) ([]int, error) {
	return firstRouters(g.bestConnected(), v.Int("count"))
}

func placeAtRandom(g *Graph, v spec.Values, rng *rand.Rand) ([]int, error) {
	routers := g.routers()
	rng.Shuffle(len(routers), func(i, j int) { routers[i], routers[j] = routers[j], routers[i] })
	return firstRouters(routers, v.Int("count"))
}

func firstRouters(routers []int, n int) ([]int, error) {
	if n > len(routers) {
		return nil, fmt.Errorf("count is %d, but the network has only %s", n, words.Count(len(routers), "router"))
	}
	return routers[:n], nil
}

// Placements describes what ParsePlacement reads.
func Placements() []spec.Info { return placers.List() }

// ParsePlacement reads auto, leaves, all, root, core,count=N or random,count=N.
func ParsePlacement(text string) (Placement, error) {
	rule, err := placers.Resolve(text)
	return Placement{rule: rule}, err
}

// PlaceAt puts a host on each of the named routers, in that order. Names are
// looked up as by Graph.Find.
func PlaceAt(names []string) Placement {
	return Placement{names: append([]string{}, names...)}
}

// Full returns the text that ParsePlacement reads, with every parameter. For
// a placement from PlaceAt it lists the names for display; save Names instead.
func (p Placement) Full() string {
	switch {
	case p.names != nil:
		return "[" + strings.Join(p.names, ", ") + "]"
	case p.auto():
		return "auto"
	}
	return p.rule.Full()
}

// Names returns what was given to PlaceAt, and nil for any other placement.
func (p Placement) Names() []string { return slices.Clone(p.names) }

// Random reports whether the choice depends on the seed.
func (p Placement) Random() bool { return p.rule.Info.Name == "random" }

func (p Placement) auto() bool { return p.names == nil && p.rule.Impl == nil }

// pick returns at least one router. The placement must not be auto.
func (p Placement) pick(g *Graph, rng *rand.Rand) ([]int, error) {
	if p.names != nil {
		return g.findRouters(p.names)
	}
	routers, err := p.rule.Impl(g, p.rule.Values, rng)
	if err == nil && len(routers) == 0 {
		err = fmt.Errorf("%q matches no router of this network; use all, core, random or a list of names", p.Full())
	}
	return routers, err
}

func (g *Graph) findRouters(names []string) ([]int, error) {
	if len(names) == 0 {
		return nil, errors.New("the list is empty; name at least one router")
	}
	var routers []int
	for _, name := range names {
		v, err := g.Find(name)
		switch {
		case err != nil:
			return nil, err
		case g.isHost(v):
			return nil, fmt.Errorf("%q is a %s; name the router to attach a host to", name, g.Nodes[v].Role)
		case slices.Contains(routers, v):
			return nil, fmt.Errorf("router %q is in the list twice; name it once", name)
		}
		routers = append(routers, v)
	}
	return routers, nil
}
