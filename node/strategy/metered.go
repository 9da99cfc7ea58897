package strategy

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/internal/bounds"
	"github.com/cachenet/cachenet/node/internal/rate"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

// meterParams are the parameters of a strategy that measures request rates.
func meterParams(window time.Duration, more ...policy.Param) []policy.Param {
	return append([]policy.Param{
		policy.Duration("window", window, "the time over which requests are counted"),
		spec.Bound("entries", "how many chunks are counted in a window; this project's bound"),
	}, more...)
}

func newMeter(r *Router, v policy.Values) *rate.Meter {
	counted := r.bound(v, "entries", bounds.Meter(r.Scale.Rate, v.Duration("window")))
	m := rate.NewMeter(v.Duration("window"), counted.limit)
	m.Full = counted.reached
	return m
}

// metered is the base of strategies that count every request, and evict the
// resident of least rate × weight.
type metered struct {
	Base
	router *Router
	rates  *rate.Ranking
	rate   float64 // of the request in hand
}

func newMetered(r *Router, v policy.Values) metered {
	return metered{router: r, rates: rate.NewRanking(newMeter(r, v))}
}

func (m *metered) Search(r *Request) bool {
	m.rate = m.rates.Count(r.Now, r.Key)
	return true
}

// penalty returns what would be lost by making room for another chunk.
func (m *metered) penalty(now time.Duration) float64 {
	switch {
	case m.router.Cache.Cap() == 0:
		return math.Inf(1)
	case !m.router.Full():
		return 0
	}
	_, worth := m.rates.Least(now)
	return worth
}

// Stored gives every resident the same weight.
func (m *metered) Stored(d *Delivery) { m.rates.Add(d.Now, d.Key, 1) }

func (m *metered) Victim(now time.Duration) store.Key {
	key, _ := m.rates.Least(now)
	return key
}

func (m *metered) Evicted(_ time.Duration, item *store.Item) { m.rates.Remove(item.Key) }

func (m *metered) Table() (entries, bytes int) { return m.rates.Table() }
