package strategy

import (
	"slices"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	Register(policy.Info{
		Name:    "tlcc",
		Summary: "Hash routing on two levels: a nearby group stores popular chunks, and a central group stores any chunk",
		Source:  surveyed("Thar, Ullah and Hong, 2014", "4.16"),
		Params: []policy.Param{
			policy.Float("upper", 0.2, 0, 1, "the share of routers in the upper group, which takes the most central ones; this project's rule"),
			policy.Int("group", 3, 1, 5000, "how many nearby routers form each lower group; this project's rule"),
			policy.Int("threshold", 3, 1, 1e9, "the requests after which a lower router stores a chunk"),
			entriesParam("counts"),
		},
		Categories: categories(explicit | distribution | chunked),
	}, Kind{Cooperates: true, Notes: true, Atlas: true, Betweenness: true, New: newTLCC})
}

type tlcc struct {
	Base
	router       *Router
	threshold    int
	upper, lower []int // lower is the group of the nearest cache, if that is in one
	counts       table[store.Key, int]
}

func newTLCC(r *Router, v policy.Values) Strategy {
	t := &tlcc{router: r, threshold: v.Int("threshold"), counts: newTable[store.Key, int](r.entries(v))}
	groups, caches := r.Atlas.Layers(v.Float("upper"), v.Int("group")), r.Atlas.Caches()
	t.upper = groups[0]
	if len(caches) == 0 {
		return t
	}
	nearest := slices.MinFunc(caches, func(a, b int) int { return r.Atlas.Distance(r.ID, a) - r.Atlas.Distance(r.ID, b) })
	for _, group := range groups[1:] {
		if slices.Contains(group, nearest) {
			t.lower = group
		}
	}
	return t
}

// ownerIn is consistent hashing by highest random weight. An empty group gives Origin.
func ownerIn(group []int, key store.Key) (owner int) {
	var highest uint64
	for _, id := range group {
		if weight := seed.Mix(uint64(key) ^ seed.Mix(uint64(id))); weight >= highest {
			owner, highest = id, weight
		}
	}
	return owner
}

// next returns the first owner that a request has yet to try, from this router.
func (t *tlcc) next(r *Request) int {
	if t.lower != nil {
		return ownerIn(t.lower, r.Key)
	}
	return ownerIn(t.upper, r.Key)
}

func (t *tlcc) Search(r *Request) bool { return r.Arrived || (r.Hop == 1 && t.next(r) == t.router.ID) }

func (t *tlcc) Miss(r *Request) {
	switch {
	case !t.Search(r):
		if r.Hop == 1 {
			r.Target = t.next(r)
		}
	case t.lower == nil:
		r.Target = Origin
	default:
		if r.Target = ownerIn(t.upper, r.Key); count(t.counts, r.Key) >= t.threshold {
			r.Note.Pick = r.Hop
		}
	}
}

func (t *tlcc) Keep(d *Delivery) bool {
	return d.Picked() || (t.lower == nil && d.Target == Origin && t.next(&d.Request) == t.router.ID)
}

func (t *tlcc) Table() (entries, bytes int) { return t.counts.size(12) }
