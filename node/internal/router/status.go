package router

import (
	"bytes"

	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/ndn"
)

// Status is the sizes of a router's tables, and how it forwards.
type Status struct {
	Pending, Cached, Capacity, Producers int
	Forwarding                           Forwarding
}

// Status returns the router's present state.
func (r *Router) Status() Status {
	s := Status{Cached: r.cache.Len(), Capacity: r.cache.Cap(), Producers: len(r.fib.Routes), Forwarding: r.parts.Forwarding}
	for e := r.pit.oldest; e != nil; e = e.newer {
		s.Pending++
	}
	return s
}

// Computed returns the routes that the router was given: those to the producers, and
// then those to other routers' applications. Every next hop has the best one's hops.
func (r *Router) Computed() (routes []Prefix) {
	for producer, best := range r.fib.Routes {
		prefix := producerPrefix(producer)
		if routes = append(routes, Prefix{Name: prefix, Route: best}); !r.multipath {
			continue
		}
		for _, face := range r.fib.NextHops[producer].Faces {
			if face != best.Face {
				routes = append(routes, Prefix{Name: prefix, Route: port.Route{Face: face, Hops: best.Hops}})
			}
		}
	}
	return append(routes, r.fib.Prefixes...)
}

// InCatalog reports whether a name is under a producer's prefix.
func (r *Router) InCatalog(name ndn.Name) bool {
	for producer := range r.fib.Routes {
		if bytes.HasPrefix(name, producerPrefix(producer)) {
			return true
		}
	}
	return false
}

func producerPrefix(producer int) ndn.Name {
	name := ndn.Chunk{Producer: producer}.AppendName(nil)
	return name[:2+name[1]]
}
