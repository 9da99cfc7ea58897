package strategy

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/atlas"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy/internal/demand"
	"github.com/cachenet/cachenet/node/strategy/internal/directory"
)

func init() {
	Register(policy.Info{
		Name:    "dcm",
		Summary: "Cache managers share their demand and contents, and replace chunks when that saves traffic",
		Source:  surveyed("Sourlas et al., IEEE TNSM, 2013", "4.12"),
		Params: directoryParams(time.Second,
			policy.Int("radius", 3, 1, 1000, "how many hops a manager's demand reports travel; this project's choice"),
			spec.Bound("swaps", "the most chunks that a manager fetches in its turn; this project's bound"),
			policy.Duration("halflife", 10*time.Minute, "the time after which a request has half its weight; this project's value"),
			policy.Float("margin", 1, 0, math.Inf(1), "the standard errors by which a swap's gain must exceed its loss; this project's rule"),
		),
		Categories: categories(explicit | offPath | popularity | distribution),
	}, Kind{Cooperates: true, Atlas: true, Evicts: "least-loss", New: newDCM})
}

// dcm is the myopic algorithm. Managers take turns by their timers' random starts.
// They tell the whole network what they hold, and those within a radius their demand.
type dcm struct {
	informed
	demandRadius  int
	decay         float64
	swaps, counts bound
	demand        *demand.Estimator

	// What is left of the last turn's swaps.
	awaited int
	victims []store.Key
}

func newDCM(r *Router, v policy.Values) Strategy {
	m := &dcm{
		informed: newInformed(r, v, atlas.MaxSites), demandRadius: v.Int("radius"),
		decay: math.Pow(0.5, v.Duration("period").Seconds()/v.Duration("halflife").Seconds()),
		swaps: r.bound(v, "swaps", r.Cache.Cap()), counts: r.entries(v),
	}
	m.demand = demand.NewEstimator(r.ID, m.counts.limit, v.Float("margin"), m.saving)
	m.nearby.Changed = m.demand.Reweigh
	return m
}

// saving returns the hops by which a router is nearer to this one than to any other copy.
func (m *dcm) saving(from int, key store.Key, producer int) int {
	sites := m.router.Atlas
	origins, here := sites.Site(from).Origins, sites.Hops(m.router.ID, from)
	if producer >= len(origins) {
		return 0
	}
	elsewhere := origins[producer]
	for _, h := range m.nearby.Holders(key) {
		if elsewhere <= here || h.Hops-here >= elsewhere { // the rest are no nearer
			break
		}
		elsewhere = min(elsewhere, sites.Hops(from, h.ID))
	}
	return max(elsewhere-here, 0)
}

func (m *dcm) Search(r *Request) bool {
	if r.Hop == 1 && !m.demand.Count(r.Key, r.Chunk) {
		m.counts.reached()
	}
	return true
}

func (m *dcm) Miss(r *Request) {
	if h, ok := m.nearest(r); ok && r.Fresh() {
		r.Target = h.ID
	}
}

// Bounced forgets no other copy that lies the same way, since none is announced twice.
func (m *dcm) Bounced(r *Request) {
	m.nearby.Forget(r.Key, func(h directory.Holder) bool { return h.ID == r.Target })
}

func (*dcm) Keep(*Delivery) bool { return false }

// Hear keeps only the demand to which this router is nearer than the origin.
func (m *dcm) Hear(message *Message) {
	if m.informed.Hear(message); directory.Starts(message.Body) && message.Hops <= m.demandRadius {
		m.demand.Repeat()
	}
	origins := m.router.Atlas.Site(message.From).Origins
	nearer := func(producer int) bool { return producer < len(origins) && message.Hops < origins[producer] }
	if m.router.Cache.Cap() > 0 && !m.demand.Hear(message.From, message.Body, nearer) {
		m.counts.reached()
	}
}

// Tick is this manager's turn.
func (m *dcm) Tick(now time.Duration) {
	m.informed.Tick(now)
	m.demand.Report(MaxMessage, func(body []byte) { m.router.Network.Flood(m.demandRadius, body) })
	if m.router.Cache.Cap() > 0 {
		m.swap()
	}
	m.demand.Decay(m.decay)
}

func (m *dcm) swap() {
	fetches, victims := m.demand.Swaps(m.router.Cache.Cap() - m.router.Cache.Len())
	if len(fetches) > m.swaps.limit {
		fetches = fetches[:m.swaps.limit]
		m.swaps.reached()
	}
	m.awaited, m.victims = len(fetches), victims
	origins := m.router.Atlas.Site(m.router.ID).Origins
	for _, f := range fetches {
		if holders := m.nearby.Holders(f.Key); len(holders) > 0 && holders[0].Hops <= origins[f.Producer] {
			m.router.FetchFrom(holders[0].ID, f.Chunk)
		} else {
			m.router.Network.Fetch(f.Chunk)
		}
	}
}

func (m *dcm) Victim(time.Duration) store.Key {
	for ; len(m.victims) > 0; m.victims = m.victims[1:] {
		if m.router.Cache.Peek(m.victims[0]) != nil {
			return m.victims[0]
		}
	}
	return m.demand.Least() // for a chunk that comes after the next turn
}

// Stored tells of a turn's swaps as soon as they are made, so that the next manager
// does not make the same ones.
func (m *dcm) Stored(d *Delivery) {
	m.demand.Hold(d.Key, d.Chunk)
	m.informed.Stored(d)
	if m.awaited--; m.awaited == 0 {
		m.informed.Tick(d.Now)
	}
}

func (m *dcm) Evicted(now time.Duration, item *store.Item) {
	m.demand.Release(item.Key)
	m.informed.Evicted(now, item)
}

func (m *dcm) Table() (entries, bytes int) {
	entries, bytes = m.informed.Table()
	counts, countBytes := m.demand.Table()
	return entries + counts, bytes + countBytes
}
