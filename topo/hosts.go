package topo

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/seed"
)

// WithHosts returns a copy of g in which there are consumers and producers,
// and each consumer reaches each producer through routers only.
//
// An auto placement keeps the graph's own hosts of that role, or adds the default
// ones if it has none. Any other placement replaces them. New hosts follow the
// other nodes, consumers first; they have no coordinates, and their links no
// values. An error from a placement starts with "consumers:" or "producers:".
func (g *Graph) WithHosts(consumers, producers Placement, seed uint64) (*Graph, error) {
	consumerSites, err := g.sites(Consumer, consumers, seed)
	if err != nil {
		return nil, fmt.Errorf("consumers: %w", err)
	}
	producerSites, err := g.sites(Producer, producers, seed)
	if err != nil {
		return nil, fmt.Errorf("producers: %w", err)
	}

	stripped := &Graph{Nodes: slices.Clone(g.Nodes), Links: g.Links, Notes: g.Notes}
	if consumerSites != nil {
		stripped.removeRole(Consumer, Producer)
	}
	if producerSites != nil {
		stripped.removeRole(Producer, Consumer)
	}
	full, index := stripped.subgraph(func(v int) bool { return stripped.Nodes[v].Role != noRole })
	full.attach(Consumer, "c", consumerSites, index)
	full.attach(Producer, "p", producerSites, index)
	if err := full.checkReach(); err != nil {
		return nil, err
	}
	return full, nil
}

// sites returns the routers that get a new host of the role, or nil if the
// graph's own hosts stay.
func (g *Graph) sites(role Role, p Placement, experimentSeed uint64) ([]int, error) {
	own := func(n Node) bool { return n.Role == role || n.Role == Both }
	switch {
	case p.auto() && slices.ContainsFunc(g.Nodes, own):
		return nil, nil
	case len(g.routers()) == 0:
		return nil, fmt.Errorf("the network has no router to attach a %s to; give some node the role router", role)
	case !p.auto():
		return p.pick(g, seed.Stream(experimentSeed, string(role)+" placement", 0))
	case role == Producer:
		return g.roots(), nil
	case g.layered():
		return g.leaves(), nil
	}
	return g.routers(), nil
}

// noRole marks a host that has no role left.
const noRole Role = "none"

// removeRole takes a role from every host. One that had both keeps the other.
func (g *Graph) removeRole(role, other Role) {
	for v, n := range g.Nodes {
		switch n.Role {
		case role:
			g.Nodes[v].Role = noRole
		case Both:
			g.Nodes[v].Role = other
		}
	}
}

// attach adds a host to the router index[site] for each site. Hosts are numbered
// from 0, skipping any name that a node has as its ID or label.
func (g *Graph) attach(role Role, prefix string, sites, index []int) {
	taken := map[string]bool{}
	for _, name := range g.names() {
		if strings.HasPrefix(name, prefix) {
			taken[name] = true
		}
	}
	for number := 0; len(sites) > 0; number++ {
		if id := prefix + strconv.Itoa(number); !taken[id] {
			g.Links = append(g.Links, Link{A: index[sites[0]], B: len(g.Nodes)})
			g.Nodes = append(g.Nodes, Node{ID: id, Role: role})
			sites = sites[1:]
		}
	}
}

func (g *Graph) checkReach() error {
	if g.oneBackbone() {
		return nil
	}
	routing, consumers := g.Routing(ByHops), g.where(g.consumes)
	for _, p := range g.where(g.produces) {
		routes := routing.To(p)
		for _, c := range consumers {
			if c != p && routes[c].Face < 0 {
				return fmt.Errorf("consumer %q has no path to producer %q through routers, and hosts do not forward; link their routers",
					g.Nodes[c].ID, g.Nodes[p].ID)
			}
		}
	}
	return nil
}

// oneBackbone reports whether the routers are connected and every host is
// linked to one. That is the usual case, and needs no search per producer.
func (g *Graph) oneBackbone() bool {
	backbone, _ := g.subgraph(g.isRouter)
	_, sizes := components(backbone.Ports())
	degrees := g.routerDegrees()
	return len(sizes) == 1 && !slices.ContainsFunc(g.where(g.isHost), func(v int) bool { return degrees[v] == 0 })
}
