package strategy

import (
	"math"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/cachenet/cachenet/node/internal/rate"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

// bidFactors are the survey's six. How each is brought between 0 and 1 is this
// project's choice.
var bidFactors = [...]struct{ name, help string }{
	{"lru", "the idle time of the least recently used chunk, relative to the window"},
	{"lfu", "the router's request rate for the chunk"},
	{"bandwidth", "a low bandwidth towards the origin, relative to 100 Mbit/s"},
	{"size", "the cache size, relative to 100 chunks"},
	{"hops", "the distance from the origin, relative to 4 hops"},
	{"delay", "the delay of the link towards the origin, relative to 10 ms"},
}

func init() {
	var weights []policy.Param
	for _, f := range bidFactors {
		weights = append(weights, policy.Float(f.name, 1, 0, math.Inf(1), "the weight of "+f.help))
	}
	Register(policy.Info{
		Name:       "bidcache",
		Summary:    "Routers bid with six weighted factors, and the highest bidder stores the chunk",
		Source:     surveyed("Gill et al., Globecom Workshops 2016", "4.20"),
		Params:     meterParams(time.Second, weights...),
		Categories: categories(implicit | distribution),
	}, Kind{Notes: true, OnePath: "bids with the one link on which a request leaves", New: func(r *Router, v policy.Values) Strategy {
		b := &bidCache{router: r, window: v.Duration("window"), rates: newMeter(r, v)}
		b.used, _ = simplelru.NewLRU[store.Key, time.Duration](max(r.Cache.Cap(), 1), nil) // only a size below 1 is refused
		for i, f := range bidFactors {
			b.weights[i] = v.Float(f.name)
		}
		return b
	}})
}

type bidCache struct {
	Base
	router  *Router
	weights [len(bidFactors)]float64
	window  time.Duration
	rates   *rate.Meter
	used    *simplelru.LRU[store.Key, time.Duration] // when each resident last was
}

func (b *bidCache) Miss(r *Request) {
	if b.router.Cache.Cap() == 0 || r.Upstream < 0 {
		return
	}
	// against grows from 0 towards 1, and is a half at the scale.
	against := func(x, scale float64) float64 { return x / (x + scale) }
	link, stale, narrow := b.router.Faces[r.Upstream], 1.0, 0.0
	if _, used, ok := b.used.GetOldest(); ok && b.router.Full() {
		stale = against(float64(r.Now-used), float64(b.window))
	}
	if link.Bandwidth > 0 {
		narrow = 1 - against(link.Bandwidth, 100e6)
	}
	var bid float64
	for i, factor := range [...]float64{
		stale, against(b.rates.Count(r.Now, r.Key), 1), narrow,
		against(float64(b.router.Cache.Cap()), 100), against(float64(r.Origin), 4), against(link.Delay.Seconds(), 0.01),
	} {
		bid += b.weights[i] * factor
	}
	if r.Note.Pick == 0 || bid > r.Note.Score {
		r.Note.Pick, r.Note.Score = r.Hop, bid
	}
}

func (*bidCache) Keep(d *Delivery) bool { return d.Picked() }

func (b *bidCache) Hit(r *Request) { b.used.Add(r.Key, r.Now) }

func (b *bidCache) Stored(d *Delivery) { b.used.Add(d.Key, d.Now) }

func (b *bidCache) Evicted(_ time.Duration, item *store.Item) { b.used.Remove(item.Key) }

func (b *bidCache) Table() (entries, bytes int) { return b.rates.Table() }
