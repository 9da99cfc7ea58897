package strategy

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy/internal/demand"
)

func init() {
	registry.Add(spec.Info{
		Name:    "dcm",
		Summary: "Managers share their demand and contents, and each swaps chunks while that saves traffic; requests go to the nearest copy",
		Source:  surveyed("Sourlas et al., IEEE TNSM, 2013", "4.12"),
		Params: directoryParams(time.Second,
			spec.Int("radius", 3, 1, 1000, "the hops within which managers know of each other; this project's bound"),
			spec.Int("swaps", 25, 1, 1e6, "the most chunks that a manager fetches in its turn; this project's bound"),
			spec.Duration("halflife", 10*time.Second, "the time in which a request comes to count half"),
		),
	}, kind{class: explicit | offPath | popularity | distribution, cooperates: true, atlas: true, evicts: "least-loss", build: func(r *Router, v spec.Values) Strategy {
		return &dcm{
			informed: newInformed(r, v, v.Int("radius")), swaps: v.Int("swaps"), book: demand.NewBook(r.ID, r.entries(v).limit),
			decay: math.Pow(0.5, v.Duration("period").Seconds()/v.Duration("halflife").Seconds()),
		}
	}})
}

// dcm is the myopic algorithm. Managers take turns by their timers' random starts.
type dcm struct {
	informed
	swaps     int
	decay     float64
	book      *demand.Book
	residents []store.Key // least loss first, as of the last turn
}

func (m *dcm) Search(r *Request) bool {
	if r.Hop == 1 {
		m.book.Count(r.Chunk)
	}
	return true
}

func (m *dcm) Miss(r *Request) {
	if h, ok := m.nearest(r); ok && r.Fresh() {
		r.Target = h.ID
	}
}

func (*dcm) Keep(*Delivery) bool { return false }

func (m *dcm) Hear(message *Message) {
	m.informed.Hear(message)
	m.book.Hear(message.From, message.Body)
}

// candidate is a chunk, the requests for it nearby, and the hops that a copy here
// saves them: its gain if it is absent, and its loss if it is a resident.
type candidate struct {
	chunk           ndn.Chunk
	key             store.Key
	requests, saves float64
}

// Tick is this manager's turn. It tells of its swaps at once, so that the next
// manager does not make the same ones.
func (m *dcm) Tick(now time.Duration) {
	reports := m.book.Publish(max(2*m.router.Cache.Cap(), 100), m.decay, MaxMessage, func(body []byte) { m.router.Network.Flood(m.radius, body) })
	candidates, index := m.appraise(reports)
	loss := func(key store.Key) float64 {
		if c := index[key]; c != nil {
			return c.saves
		}
		return 0
	}
	slices.SortStableFunc(m.residents, func(a, b store.Key) int { return cmp.Compare(loss(a), loss(b)) })

	room, staying, fetched := m.router.Cache.Cap()-len(m.residents), m.residents, 0
	for _, c := range candidates {
		// One request is no evidence of a rate.
		if m.router.Has(c.key) || c.requests <= 1 {
			continue
		}
		if fetched == m.swaps || c.saves == 0 || (fetched >= room && (len(staying) == 0 || c.saves <= loss(staying[0]))) {
			break
		}
		if fetched++; fetched > room {
			m.nearby.Announce(staying[0], false)
			staying = staying[1:]
		}
		m.nearby.Announce(c.key, true)
		m.router.Network.Fetch(c.chunk)
	}
	for _, key := range staying {
		m.nearby.Announce(key, true)
	}
	m.informed.Tick(now)
}

// appraise returns the reported chunks, most saving first, and by key.
func (m *dcm) appraise(reports []demand.Report) (all []*candidate, index map[store.Key]*candidate) {
	index = map[store.Key]*candidate{}
	sites := m.router.Atlas
	var name ndn.Name
	for _, report := range reports {
		origins := sites.Site(report.From).Origins
		for _, want := range report.Wants {
			if want.Producer >= len(origins) {
				continue
			}
			name = want.AppendName(name[:0])
			key := store.Key(name.Hash())
			if index[key] == nil {
				index[key] = &candidate{chunk: want.Chunk, key: key}
				all = append(all, index[key])
			}
			elsewhere := origins[want.Producer]
			for _, h := range m.nearby.Holders(key) {
				elsewhere = min(elsewhere, sites.Hops(report.From, h.ID))
			}
			index[key].requests += want.Count
			index[key].saves += want.Count * float64(max(elsewhere-sites.Hops(report.From, m.router.ID), 0))
		}
	}
	slices.SortStableFunc(all, func(a, b *candidate) int { return cmp.Compare(b.saves, a.saves) })
	return all, index
}

func (m *dcm) Victim(time.Duration) store.Key { return m.residents[0] }

func (m *dcm) Stored(d *Delivery) { m.residents = append(m.residents, d.Key) }

func (m *dcm) Evicted(_ time.Duration, item *store.Item) {
	if i := slices.Index(m.residents, item.Key); i == 0 {
		m.residents = m.residents[1:]
	} else {
		m.residents = slices.Delete(m.residents, i, i+1)
	}
}

func (m *dcm) Table() (entries, bytes int) {
	entries, bytes = m.informed.Table()
	counts, countBytes := m.book.Table()
	return entries + counts, bytes + countBytes
}
