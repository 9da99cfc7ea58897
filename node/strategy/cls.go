package strategy

import (
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	registry.Add(spec.Info{
		Name:    "cls",
		Summary: "A hit moves the copy down and an eviction pushes it up; far from the origin, requests follow it",
		Source:  surveyed("Li, Lin, Tang and Sun, ICC 2012", "4.10"),
		Params: []spec.Param{
			spec.Int("threshold", 2, 1, 1000, "the hops from the origin at which requests start to follow trails; this project's value"),
			entriesParam("trails"), stepsParam, cascadeParam,
		},
	}, kind{class: implicit | popularity | distribution | chunked, cooperates: true, notes: true, build: func(r *Router, v spec.Values) Strategy {
		return &cls{router: r, threshold: v.Int("threshold"), trails: newTable[store.Key, int](r.copies(v))}
	}})
}

// cls notes the last cache that a request has passed, which is where its copy goes.
type cls struct {
	Base
	router    *Router
	threshold int
	trails    table[store.Key, int] // the face that a copy moved down
}

// Hit leaves the copy where it is for a request that followed a trail to it.
func (c *cls) Hit(r *Request) {
	if r.Note.Pick != 0 && !r.Arrived {
		c.router.Cache.Drop(r.Key)
		c.trails.Add(r.Key, r.Face)
	}
}

func (c *cls) Miss(r *Request) {
	if c.router.Cache.Cap() > 0 {
		r.Note.Pick = r.Hop
	}
	if face, ok := c.trails.Get(r.Key); ok && face != r.Face && (r.Arrived || r.Origin >= c.threshold) {
		r.Target = c.router.Faces[face].Peer
	}
}

func (c *cls) Keep(d *Delivery) bool {
	if d.Target != Origin {
		return false
	}
	if d.Note.Pick != 0 && d.Note.Pick < d.Hop { // the copy is passing a router without a cache
		c.trails.Add(d.Key, d.Face)
	}
	return d.Picked()
}

func (c *cls) Stored(d *Delivery) { c.trails.Remove(d.Key) }

func (c *cls) Evicted(_ time.Duration, item *store.Item) {
	if face := c.router.Network.Upstream(item); face >= 0 {
		c.router.Network.Push(c.router.Faces[face].Peer, item)
	}
}

func (c *cls) Bounced(r *Request) { c.trails.Remove(r.Key) }

func (c *cls) Table() (entries, bytes int) { return c.trails.size(10) }
