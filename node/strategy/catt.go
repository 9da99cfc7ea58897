package strategy

import (
	"time"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "catt",
		Summary:    "One router on the path stores and advertises the chunk, and requests go towards the nearest copy",
		Source:     surveyed("Eum et al., IEEE Communications Magazine, 2012", "4.9"),
		Params:     directoryParams(100*time.Millisecond, policy.Int("radius", 2, 1, 32, "how many hops an advertisement travels")),
		Categories: categories(explicit | distribution),
	}, Kind{Cooperates: true, Notes: true, Atlas: true, New: func(r *Router, v policy.Values) Strategy {
		return &catt{newInformed(r, v, v.Int("radius"))}
	}})
}

// catt gives every copy, the origin's too, the same quality, so that the potential
// of one h hops away is 1/(h+1). The router with the most links stores, which is
// this project's choice.
type catt struct{ informed }

// Miss takes one step up the potential. A step that finds no higher one is the end
// of a stale slope, and the request goes back.
func (c *catt) Miss(r *Request) {
	if links := float64(len(c.router.Faces)); !r.Arrived && links > r.Note.Score && c.router.Cache.Cap() > 0 {
		r.Note.Pick, r.Note.Score = r.Hop, links
	}
	if h, ok := c.nearest(r); ok && (r.Fresh() || (r.Arrived && r.Steps+h.Hops <= c.radius)) {
		r.Target = c.router.Faces[h.Face].Peer
	}
}

func (*catt) Keep(d *Delivery) bool { return d.Picked() }
