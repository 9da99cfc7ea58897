package router

import (
	"slices"

	"github.com/cachenet/cachenet/node/ndn"
)

// Tables is what a router holds, for a person to read.
type Tables struct {
	Store   []string // names
	Pending []Pending
	Routes  []NamedRoute
}

// Pending is a PIT entry. Its faces are -1 for the router itself.
type Pending struct {
	Name     string
	Waiting  []int
	Upstream int
}

// NamedRoute is a FIB entry.
type NamedRoute struct {
	Prefix     string
	Face, Hops int
}

// Tables lists the store, the PIT and the FIB.
func (r *Router) Tables() *Tables {
	t := new(Tables)
	for item := range r.cache.All() {
		t.Store = append(t.Store, ndn.Name(item.Name).String())
	}
	for e := r.pit.oldest; e != nil; e = e.newer {
		p := Pending{Name: ndn.Name(e.name).String()}
		for _, w := range e.records {
			p.Waiting = append(p.Waiting, w.face)
		}
		for _, face := range r.upstreams(e) {
			t.Pending = append(t.Pending, Pending{p.Name, p.Waiting, face})
		}
	}
	for _, p := range slices.Concat(r.Computed(), r.local) {
		t.Routes = append(t.Routes, NamedRoute{p.Name.String(), p.Face, p.Hops})
	}
	return t
}

// upstreams returns the faces on which an entry's Interest is out.
func (r *Router) upstreams(e *entry) (faces []int) {
	if r.hasChoice(e.chunk, e.leg) {
		return e.waiting
	}
	for _, o := range e.outs {
		if o.nack == 0 {
			faces = append(faces, o.face)
		}
	}
	if faces == nil {
		return []int{e.upstream}
	}
	return faces
}
