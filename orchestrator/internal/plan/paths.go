package plan

import (
	"slices"

	"github.com/cachenet/cachenet/node"
)

// steers reports whether a request may leave its route. If none can, every hit is on the path.
func (p *Setup) steers() bool {
	return slices.ContainsFunc(p.Caches, func(c Cache) bool { return c.Strategy != nil && c.Strategy.Cooperates() })
}

// PathsAreUnclear reports whether a hit cannot be called on or off the path: requests may be
// steered, and those that are not have several paths.
func (p *Setup) PathsAreUnclear() bool { return p.forwarding.Multipath() && p.steers() }

// paths returns the routers between a consumer and each producer, numbered as in
// Trip.Server, given every node's routes. A path is nil if it does not arrive.
func (n *Network) paths(consumer int, routes func(i int) []node.Route) [][]uint32 {
	paths := make([][]uint32, len(n.Producers))
	for p, producer := range n.Producers {
		path := make([]uint32, 0, max(routes(consumer)[p].Hops-1, 0))
		for i := consumer; routes(i)[p].Face >= 0 && len(path) < len(n.Ports); {
			if i = n.Ports[i][routes(i)[p].Face].Peer; i == producer {
				paths[p] = path
				break
			}
			path = append(path, uint32(i)+1)
		}
	}
	return paths
}

func (n *Network) firstPaths(consumer int) [][]uint32 {
	return n.paths(consumer, func(i int) []node.Route { return n.routes[i] })
}

// onPath reports whether a router is in one of firstPaths, without their memory.
func (n *Network) onPath(consumer, producer int, server uint32) bool {
	for i := consumer; n.routes[i][producer].Face >= 0; {
		if i = n.next(i, producer); i == n.Producers[producer] {
			break
		} else if uint32(i)+1 == server {
			return true
		}
	}
	return false
}

// addPaths gives the consumers their paths under new routes. One that is cut off from a
// producer keeps the path that it had, as it keeps the route.
func (f *Faults) addPaths(routing []node.Routing) {
	for _, c := range f.n.Consumers {
		if f.told[c].Paths == nil {
			f.told[c].Paths = f.n.firstPaths(c)
		}
		routing[c].Paths = f.n.paths(c, func(i int) []node.Route { return routing[i].Routes })
		for p, path := range routing[c].Paths {
			if path == nil {
				routing[c].Paths[p] = f.told[c].Paths[p]
			}
		}
	}
}
