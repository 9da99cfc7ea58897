package router

import (
	"bytes"
	"slices"

	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/ndn"
)

// Routing is the FIB, and the faces that are known to lead nowhere.
type Routing struct {
	Routes   []port.Route // by producer
	Prefixes []Prefix     `json:",omitempty"`
	Dead     []int        `json:",omitempty"`
	NextHops []NextHops   `json:",omitempty"` // by producer, under multipath forwarding

	// Paths is for a consumer: the routers on its route to each producer, as in Trip.Server.
	Paths [][]uint32 `json:",omitempty"`
}

// Prefix is the way to the names that an application has registered.
type Prefix struct {
	Name ndn.Name
	port.Route
}

// Reroute replaces the FIB. Pending requests take their new way when they are
// next retransmitted.
func (r *Router) Reroute(routing Routing) { r.fib = routing }

// Register routes a prefix to one of the router's own faces. It comes after the prefix's other faces.
func (r *Router) Register(prefix ndn.Name, face int) {
	r.Unregister(prefix, face)
	r.local = append(r.local, Prefix{slices.Clone(prefix), port.Route{Face: face, Hops: 1}})
}

// Unregister undoes Register for one prefix or, given nil, for all of a face's.
func (r *Router) Unregister(prefix ndn.Name, face int) {
	r.local = slices.DeleteFunc(r.local, func(p Prefix) bool { return p.Face == face && (prefix == nil || bytes.Equal(p.Name, prefix)) })
}

// Registered returns the prefixes of the router's own applications that other routers may reach.
func (r *Router) Registered() (names []ndn.Name) {
	for _, p := range r.local {
		if r.ports.IsApp(p.Face) && !p.Name.IsLocal() {
			names = append(names, p.Name)
		}
	}
	return names
}

// route returns the chunk that a name stands for, if any, and the way to its
// producer: that of the catalog, or else of the longest registered prefix.
func (r *Router) route(name ndn.Name) (ndn.Chunk, port.Route) {
	if chunk, ok := name.Chunk(); ok && chunk.Producer < len(r.fib.Routes) {
		return chunk, r.fib.Routes[chunk.Producer]
	}
	route, longest := port.Route{Face: -1}, -1
	for _, prefixes := range [...][]Prefix{r.local, r.fib.Prefixes} {
		for _, p := range prefixes {
			if len(p.Name) > longest && bytes.HasPrefix(name, p.Name) {
				route, longest = p.Route, len(p.Name)
			}
		}
	}
	return ndn.Chunk{}, route
}

// faceTo returns the face on a shortest path, by hops, to another router, or -1.
func (r *Router) faceTo(to int) int {
	if r.facts.Atlas.Knows(to) {
		to = r.facts.Atlas.Next(r.facts.ID, to)
	}
	for face, f := range r.facts.Faces {
		if f.Peer == to && to != 0 && !slices.Contains(r.fib.Dead, face) && (!r.multipath || !r.ports.Down[face]) {
			return face
		}
	}
	return -1
}
