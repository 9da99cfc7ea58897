package strategy

import (
	"cmp"
	"errors"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy/internal/tracking"
)

func init() {
	Register(policy.Info{
		Name:    "utility",
		Summary: "The router where an earlier copy had the most hits stores the chunk",
		Source:  utilityPaper + ", II",
		Params: []policy.Param{
			policy.OneOf("store", []string{"lru", "fixed", "tbf"}, "the tracking store: a queue sized by eq. 2, a fixed queue, or a time-decaying Bloom filter"),
			policy.Int("entries", 0, 0, 1e6, "the size of a fixed queue or a filter; 0 is 200 for the queue, and eq. 2 for the filter"),
			policy.Float("rho", 0.95, 0.001, 0.99999, "the factor by which a utility decays in one second"),
			policy.Float("alpha", 0.6, 0, 1, "the weight of the latest hits in a utility"),
			policy.Float("umin", 0.1, 1e-9, 0.999, "the utility below which a chunk is useless"),
			policy.Float("fp", 0.01, 1e-9, 0.5, "the filter's rate of false positives"),
			policy.Duration("window", time.Minute, "the time over which eq. 2 is measured; this project's choice"),
			policy.OneOf("fallback", []string{"lcd", "edge", "random"}, "the rule for a chunk that no router tracks; this project's choice"),
			spec.Bound("limit", "the most entries that eq. 2 may give a store; this project's bound"),
		},
		Check: func(v policy.Values) error {
			if v.Text("store") == "lru" && v.Int("entries") > 0 {
				return errors.New("entries: store=lru sizes itself; use store=fixed")
			}
			return nil
		},
		Categories: categories(implicit | popularity | chunked),
	}, Kind{Notes: true, New: newUtility})
}

type utility struct {
	Base
	router   *Router
	alpha    float64
	fallback string
	hits     map[store.Key]int // of each resident
	tracked  tracking.Store
}

func newUtility(r *Router, v policy.Values) Strategy {
	u := &utility{router: r, alpha: v.Float("alpha"), fallback: v.Text("fallback"), hits: map[store.Key]int{}}
	limit := r.bound(v, "limit", max(1_000_000, 100*r.Cache.Cap()))
	sizer := &tracking.Sizer{
		Decay: tracking.Decay{Rho: v.Float("rho"), Useless: v.Float("umin")}, Window: v.Duration("window"),
		Limit: limit.limit, Full: limit.reached,
	}
	switch v.Text("store") {
	case "lru":
		u.tracked = tracking.NewQueue(sizer, 0)
	case "fixed":
		u.tracked = tracking.NewQueue(sizer, cmp.Or(v.Int("entries"), 200))
	case "tbf":
		u.tracked = tracking.NewBloom(sizer, v.Int("entries"), v.Float("fp"))
	}
	return u
}

func (u *utility) Hit(r *Request) { u.hits[r.Key]++ }

// Miss keeps the highest utility in the Note, which picks the same router as the
// paper's list of them all. A fallback's pick has no score, so any utility replaces it.
func (u *utility) Miss(r *Request) {
	if own := u.tracked.Utility(r.Now, r.Key); own > r.Note.Score {
		r.Note.Pick, r.Note.Score = r.Hop, own
	} else if r.Note.Score == 0 && u.fallback == "random" {
		pickAtRandom(u.router, r)
	}
}

func (u *utility) Keep(d *Delivery) bool {
	switch {
	case d.Note.Pick != 0:
		return d.Picked()
	case u.fallback == "edge":
		return !d.PassedCache()
	}
	return d.FirstCache
}

func (u *utility) Stored(d *Delivery) { u.hits[d.Key] = d.Joined }

func (u *utility) Evicted(now time.Duration, item *store.Item) {
	if hits := u.hits[item.Key]; hits > 0 {
		u.tracked.Set(now, item.Key, tracking.Update(u.tracked.Utility(now, item.Key), float64(hits), u.alpha))
	}
	delete(u.hits, item.Key)
}

func (u *utility) Table() (entries, bytes int) { return u.tracked.Table() }
