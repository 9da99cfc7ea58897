package strategy

import (
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "cinc",
		Summary:    "Routers and chunks have labels, and the nearest router with a chunk's label serves and stores it",
		Source:     surveyed("Li and Simon, 2011", "4.19"),
		Params:     []policy.Param{policy.Int("q", 4, 1, 5000, "the number of labels")},
		Categories: categories(explicit | offPath | distribution | chunked),
	}, Kind{Cooperates: true, Notes: true, Atlas: true, New: newCINC})
}

// cinc labels the caches in turn, in the atlas's depth-first order, so that every
// label is near. That is this project's choice.
type cinc struct {
	Base
	router  *Router
	nearest []int // by label; Origin for one that no router has
}

func newCINC(r *Router, v policy.Values) Strategy {
	c := &cinc{router: r, nearest: make([]int, v.Int("q"))}
	dealt := 0
	for i, s := range r.Atlas.Sites {
		if s.CacheSize == 0 {
			continue
		}
		best, hops := &c.nearest[dealt%len(c.nearest)], r.Atlas.Hops(r.ID, i+1)
		if dealt++; hops >= 0 && (*best == Origin || hops < r.Atlas.Hops(r.ID, *best)) {
			*best = i + 1
		}
	}
	return c
}

func (c *cinc) keeper(r *Request) int {
	return c.nearest[(r.Object+uint64(r.Segment))%uint64(len(c.nearest))]
}

func (c *cinc) Search(r *Request) bool { return c.keeper(r) == c.router.ID }

func (c *cinc) Miss(r *Request) {
	if r.Hop > 1 && !r.Arrived {
		return
	}
	if r.Target = c.keeper(r); r.Target == c.router.ID {
		r.Target, r.Note.Pick = Origin, r.Hop
	}
}

func (*cinc) Keep(d *Delivery) bool { return d.Picked() }
