package topo

import (
	"cmp"
	"slices"
)

func (g *Graph) routers() []int { return g.where(g.isRouter) }

// layered reports whether the routers have levels, as in a tree or butterfly.
func (g *Graph) layered() bool {
	return slices.ContainsFunc(g.Nodes, func(n Node) bool { return n.Level == 1 })
}

// routerDegrees counts each node's links to routers.
func (g *Graph) routerDegrees() []int {
	degrees := make([]int, len(g.Nodes))
	for _, l := range g.Links {
		if g.isRouter(l.A) {
			degrees[l.B]++
		}
		if g.isRouter(l.B) {
			degrees[l.A]++
		}
	}
	return degrees
}

// bestConnected lists the routers by falling number of links to other routers,
// and equals in node order.
func (g *Graph) bestConnected() []int {
	routers, degrees := g.routers(), g.routerDegrees()
	slices.SortStableFunc(routers, func(a, b int) int { return cmp.Compare(degrees[b], degrees[a]) })
	return routers
}

// roots returns the first level of a layered graph. Any other graph has one
// root: the only router with a producer, or else the best-connected router.
func (g *Graph) roots() []int {
	if g.layered() {
		return g.where(func(v int) bool { return g.Nodes[v].Level == 1 })
	}
	ports := g.Ports()
	serving := g.where(func(v int) bool {
		return g.isRouter(v) && slices.ContainsFunc(ports[v], func(p Port) bool { return g.produces(p.Peer) })
	})
	if len(serving) == 1 {
		return serving
	}
	best := g.bestConnected()
	return best[:min(1, len(best))]
}

// leaves returns the routers of a layered graph that have none below them. In
// any other graph they are the dead ends, less a root that leads somewhere.
func (g *Graph) leaves() []int {
	if g.layered() {
		ports := g.Ports()
		return g.where(func(v int) bool {
			below := func(p Port) bool { return g.Nodes[p.Peer].Level > g.Nodes[v].Level }
			return g.isRouter(v) && !slices.ContainsFunc(ports[v], below)
		})
	}
	degrees, roots := g.routerDegrees(), g.roots()
	return g.where(func(v int) bool {
		return g.isRouter(v) && (degrees[v] == 0 || degrees[v] == 1 && !slices.Contains(roots, v))
	})
}
