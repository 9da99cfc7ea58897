package router

import (
	"bytes"
	"slices"

	"github.com/cachenet/cachenet/node/ndn"
)

// matching returns the registered prefixes of a name: the longest first, and among equals the nearest.
func (r *Router) matching(name ndn.Name) (found []Prefix) {
	for _, prefixes := range [...][]Prefix{r.local, r.fib.Prefixes} {
		for _, p := range prefixes {
			if bytes.HasPrefix(name, p.Name) {
				found = append(found, p)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Prefix) int { return len(b.Name) - len(a.Name) })
	return found
}

// routesOf returns the routes of the first forwarding hint that has any, or else of the name.
func (r *Router) routesOf(i *ndn.Interest) []Prefix {
	if i.Hint != nil {
		for _, hint := range append([]ndn.Name{i.Hint}, i.MoreHints...) {
			if found := r.matching(hint); len(found) > 0 {
				return found
			}
		}
	}
	return r.matching(i.Name)
}

// eligible returns the faces on which a request for a name outside the catalog may leave, the best first.
func (r *Router) eligible(w *record, leg ndn.Leg, i *ndn.Interest) (faces []int) {
	staysHere := i.Name.IsLocal() || i.Name.IsLocalHop() && !r.ports.IsApp(w.face)
	for _, p := range r.routesOf(i) {
		if !r.turnsBack(w, leg, p.Face) && (!staysHere || r.ports.IsApp(p.Face)) && !slices.Contains(faces, p.Face) {
			faces = append(faces, p.Face)
		}
	}
	return faces
}

// turnsBack reports whether a face is the requester's own. Only a link, after a detour, may be both.
func (r *Router) turnsBack(w *record, leg ndn.Leg, face int) bool {
	return face == w.face && (leg.Step == 0 || r.ports.IsApp(face))
}

// withinHopLimit removes the links from faces, if an Interest may cross no more.
func (r *Router) withinHopLimit(faces []int, i *ndn.Interest) []int {
	if !exhausted(i) {
		return faces
	}
	return slices.DeleteFunc(faces, func(face int) bool { return !r.ports.IsApp(face) })
}

// steerable reports whether a strategy may take a request for a name outside the catalog
// off its path. From wherever that ends, there must be one way on, and not to the requester.
func (r *Router) steerable(w *record, i *ndn.Interest) bool {
	if scoped(i.Name) || i.Hint != nil || i.HopLimit != nil {
		return false
	}
	routes := r.matching(i.Name)
	return len(routes) == 1 && !r.turnsBack(w, w.leg, routes[0].Face)
}

func scoped(name ndn.Name) bool { return name.IsLocal() || name.IsLocalHop() }
