package strategy

import (
	"time"

	"github.com/cachenet/cachenet/node/internal/bounds"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	Register(policy.Info{
		Name:    "breadcrumbs",
		Summary: "Every router stores the chunk, and later requests follow its recent trail downstream",
		Source:  surveyed("Rosensweig and Kurose, INFOCOM 2009", "4.5"),
		Params: []policy.Param{
			policy.Duration("threshold", time.Second, "the greatest age of a trail that requests follow; this project's value"),
			entriesParam("trails"), stepsParam,
		},
		Categories: categories(implicit | redundant),
	}, Kind{Cooperates: true, New: func(r *Router, v policy.Values) Strategy {
		fresh := r.bound(v, "entries", max(10_000, 4*bounds.Requests(r.Scale.Rate, v.Duration("threshold"))))
		return &breadcrumbs{router: r, threshold: v.Duration("threshold"), trails: newTable[store.Key, crumb](fresh)}
	}})
}

type breadcrumbs struct {
	Base
	router    *Router
	threshold time.Duration
	trails    table[store.Key, crumb]
}

// crumb is where a chunk last went from here, and when.
type crumb struct {
	face int
	at   time.Duration
}

func (b *breadcrumbs) leave(r *Request) {
	if b.router.Faces[r.Face].Peer == 0 || !r.PassedCache() {
		return
	}
	// A trail that is too old to follow is no loss.
	if b.trails.Len() == b.trails.limit && !b.trails.Contains(r.Key) {
		if _, oldest, _ := b.trails.GetOldest(); r.Now-oldest.at >= b.threshold {
			b.trails.RemoveOldest()
		}
	}
	b.trails.Add(r.Key, crumb{r.Face, r.Now})
}

func (b *breadcrumbs) Hit(r *Request) { b.leave(r) }

func (b *breadcrumbs) Keep(d *Delivery) bool {
	b.leave(&d.Request)
	return true
}

func (b *breadcrumbs) Miss(r *Request) {
	if c, ok := b.trails.Peek(r.Key); ok && r.Now-c.at < b.threshold && c.face != r.Face {
		r.Target = b.router.Faces[c.face].Peer
	}
}

// Bounced runs at every router of a dead trail, and so removes all of it.
func (b *breadcrumbs) Bounced(r *Request) { b.trails.Remove(r.Key) }

func (b *breadcrumbs) Table() (entries, bytes int) { return b.trails.size(18) }
