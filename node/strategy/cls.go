package strategy

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	Register(policy.Info{
		Name:    "cls",
		Summary: "A hit moves the copy down, an eviction moves it up, and requests follow its trail",
		Source:  surveyed("Li, Lin, Tang and Sun, ICC 2012", "4.10"),
		Params: []policy.Param{
			policy.Int("threshold", 2, 1, 1000, "the hops from the origin at which requests start to follow trails; this project's value"),
			entriesParam("trails"), stepsParam, cascadeParam,
		},
		Categories: categories(implicit | popularity | distribution | chunked),
	}, Kind{Cooperates: true, Notes: true, FixedPath: "moves a chunk up and down its one path to the origin", New: func(r *Router, v policy.Values) Strategy {
		return &cls{router: r, threshold: v.Int("threshold"), trails: newTable[store.Key, []int](r.copies(v))}
	}})
}

// cls keeps at most one copy on any path to the origin. Every router above a copy has a
// trail to it, and no router stores a chunk while it has a trail for it. A request notes
// the last cache without one that it has passed, which is where its copy goes.
type cls struct {
	Base
	router    *Router
	threshold int
	trails    table[store.Key, []int] // the faces that copies went down, latest last
}

// Hit leaves the copy where it is for a request that followed a trail to it.
func (c *cls) Hit(r *Request) {
	if r.Note.Pick != 0 && !r.Arrived {
		c.moveDown(r)
	}
}

// moveDown notes that a copy is going towards a request's consumer.
func (c *cls) moveDown(r *Request) {
	c.router.Cache.Drop(r.Key)
	c.trails.Add(r.Key, append(c.otherTrails(r.Key, r.Face), r.Face))
}

// otherTrails returns a chunk's trails but for the one down a face.
func (c *cls) otherTrails(key store.Key, face int) []int {
	faces, _ := c.trails.Peek(key)
	if i := slices.Index(faces, face); i >= 0 {
		return slices.Concat(faces[:i], faces[i+1:])
	}
	return faces
}

// endTrail removes the trail down a face, and reports whether it was the chunk's last.
func (c *cls) endTrail(key store.Key, face int) bool {
	if faces := c.otherTrails(key, face); len(faces) > 0 {
		c.trails.Add(key, faces)
		return false
	}
	return c.trails.Remove(key)
}

func (c *cls) Miss(r *Request) {
	_, below := c.trails.Get(r.Key)
	switch faces := c.otherTrails(r.Key, r.Face); {
	case len(faces) > 0 && (r.Arrived || r.Origin >= c.threshold):
		r.Target = c.router.Faces[faces[len(faces)-1]].Peer
	case below:
	case r.Arrived:
		c.disown(r.Key)
	case c.router.Cache.Cap() > 0:
		r.Note.Pick = r.Hop
	}
}

// disown tells the neighbours that there is no copy here or below. The Nack of a request
// cannot: a copy may just have been pushed part of the way up, or lie down another branch.
func (c *cls) disown(key store.Key) {
	c.router.Network.Flood(1, binary.BigEndian.AppendUint64(nil, uint64(key)))
}

func (c *cls) Hear(m *Message) {
	if len(m.Body) != 8 {
		return
	}
	if key := store.Key(binary.BigEndian.Uint64(m.Body)); c.endTrail(key, m.Face) {
		c.disown(key)
	}
}

// Keep makes no copy for a request that followed a trail, nor for one that joined
// another: the router where they met may store, and has no trail to this one.
func (c *cls) Keep(d *Delivery) bool {
	if d.Target != Origin || d.Source == ndn.Aggregated {
		d.Note.Pick = 0
	}
	if d.Note.Pick != 0 && d.Note.Pick < d.Hop {
		c.moveDown(&d.Request)
	}
	return d.Picked() && !c.trails.Contains(d.Key)
}

func (c *cls) Evicted(_ time.Duration, item *store.Item) { c.pushUp(item) }

// Offered takes a copy from below, unless another is still there. A router without a
// cache passes it on.
func (c *cls) Offered(d *Delivery) bool {
	if c.endTrail(d.Key, d.From); c.trails.Contains(d.Key) {
		return false
	}
	if c.router.Cache.Cap() == 0 {
		c.pushUp(&d.Item)
		return false
	}
	return true
}

func (c *cls) pushUp(item *store.Item) {
	if face := c.router.Network.Upstream(item); face >= 0 {
		c.router.Network.Push(c.router.Faces[face].Peer, item)
	}
}

func (c *cls) Table() (entries, bytes int) { return c.trails.size(10) }
