package strategy

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/internal/rate"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy/internal/expiry"
)

func init() {
	Register(policy.Info{
		Name:    "lclcs",
		Summary: "The most central routers store the chunk, for longer if it is popular and avoids congestion",
		Source:  surveyed("Kong et al., CITS 2017", "4.21"),
		Params: meterParams(10*time.Second,
			policy.Int("base", 1, 1, 7, "how many routers store the chunk on a short path; every three hops add one"),
			policy.Int("max", 3, 1, 7, "the most routers that store the chunk"),
			policy.Duration("lifetime", 10*time.Second, "the base lifetime, times C1; this project's value"),
			policy.Float("exponent", 0.5, 0, 10, "the exponent C2 in the formula for the lifetime; this project's value"),
			policy.Duration("flow", 10*time.Millisecond, "how long a request counts as a flow over its links; this project's interpretation"),
			policy.Float("capacity", 1e9, 1000, math.Inf(1), "the bit/s assumed for a link of unlimited bandwidth, and the unit of the time saved"),
		),
		Check: func(v policy.Values) error {
			if v.Int("base") > v.Int("max") {
				return errors.New("base is more than max")
			}
			return nil
		},
		Categories: categories(implicit | popularity | distribution),
	}, Kind{Evicts: "least-lifetime", Notes: true, Betweenness: true, OnePath: "counts flows on the one link on which a request leaves", New: func(r *Router, v policy.Values) Strategy {
		return &lclcs{
			router: r, base: v.Int("base"), max: v.Int("max"), lifetime: v.Duration("lifetime"),
			exponent: v.Float("exponent"), capacity: v.Float("capacity"), flow: v.Duration("flow").Seconds() / v.Duration("window").Seconds(),
			rates: newMeter(r, v), traffic: rate.NewMeter(v.Duration("window"), 1+len(r.Faces)),
		}
	}})
}

// lclcs measures a link's congestion as the time that a chunk takes over it, given
// its flows. The Note's list is the worst congestion below, then a hop, betweenness
// and worst congestion below for each chosen router. On Data, its score is the
// worst congestion above.
type lclcs struct {
	Base
	router             *Router
	base, max          int
	lifetime           time.Duration
	exponent, capacity float64
	flow               float64 // in windows

	rates    *rate.Meter
	traffic  *rate.Meter // requests by face, and in all
	expiries expiry.Queue
	saving   float64 // of the delivery in hand
	numbers  []float64
}

const (
	lclcsFields = 3
	allFaces    = ^store.Key(0)
)

// congestion takes a link's flows to be one, and the mean number of others. A count
// of those pending at this instant would turn each stall of the host into lifetimes.
func (l *lclcs) congestion(now time.Duration, face int) float64 {
	flows := 1 + l.traffic.Rate(now, store.Key(face))*l.flow
	return flows * l.capacity / cmp.Or(l.router.Faces[face].Bandwidth, l.capacity)
}

func (l *lclcs) Search(r *Request) bool {
	l.rates.Count(r.Now, r.Key)
	l.traffic.Count(r.Now, allFaces)
	l.traffic.Count(r.Now, store.Key(r.Face))
	return true
}

func (l *lclcs) Miss(r *Request) {
	if r.Upstream >= 0 {
		l.traffic.Count(r.Now, store.Key(r.Upstream))
	}
	if l.numbers = r.Note.List.Append(l.numbers[:0]); len(l.numbers)%lclcsFields != 1 {
		l.numbers = append(l.numbers[:0], 0)
	}
	below := max(l.numbers[0], l.congestion(r.Now, r.Face))
	l.numbers[0] = below
	if l.router.Caches() {
		// The list has single precision, and a tie must stay one.
		l.numbers = append(l.numbers, float64(r.Hop), float64(float32(l.router.Betweenness)), below)
	}
	if len(l.numbers)/lclcsFields > min(l.base+r.Hop/3, l.max) {
		least := 1
		for i := 1; i < len(l.numbers); i += lclcsFields {
			if l.numbers[i+1] <= l.numbers[least+1] {
				least = i
			}
		}
		l.numbers = slices.Delete(l.numbers, least, least+lclcsFields)
	}
	r.Note.List = ndn.NewList(l.numbers...)
}

func (l *lclcs) Keep(d *Delivery) bool {
	d.Note.Score = max(d.Note.Score, l.congestion(d.Now, d.From))
	l.numbers = d.Note.List.Append(l.numbers[:0])
	for i := 1; i+lclcsFields <= len(l.numbers); i += lclcsFields {
		if int(l.numbers[i]) == d.Hop {
			l.saving = max(d.Note.Score-l.numbers[i+2], 0)
			_, soonest := l.expiries.First()
			return !l.router.Full() || soonest <= d.Now
		}
	}
	return false
}

// Stored applies the survey's eq. 17. All chunks have one size.
func (l *lclcs) Stored(d *Delivery) {
	weight := l.rates.Rate(d.Now, d.Key) / max(l.traffic.Rate(d.Now, allFaces), 1)
	l.expiries.Add(d.Key, d.Now+time.Duration(min(math.Pow(l.saving*weight, l.exponent)*float64(l.lifetime), 1<<60)))
	l.saving = 0
}

func (l *lclcs) Victim(time.Duration) store.Key {
	key, _ := l.expiries.First()
	return key
}

func (l *lclcs) Evicted(_ time.Duration, item *store.Item) { l.expiries.Remove(item.Key) }

func (l *lclcs) Table() (entries, bytes int) { return l.rates.Table() }
