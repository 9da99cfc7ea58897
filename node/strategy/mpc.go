package strategy

import (
	"errors"

	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	Register(policy.Info{
		Name:    "mpc",
		Summary: "A router stores only popular chunks, and pushes them to its neighbours",
		Source:  surveyed("Bernardini, Silverston and Festor, 2013", "4.13"),
		Params: []policy.Param{
			policy.Int("threshold", 10, 1, 1e9, "how many requests make a chunk popular"),
			policy.Int("reset", 0, 0, 1e9, "a chunk's request count after it has been pushed"),
			entriesParam("counts"),
		},
		Check: func(v policy.Values) error {
			if v.Int("reset") >= v.Int("threshold") {
				return errors.New("reset must be below threshold")
			}
			return nil
		},
		Categories: categories(implicit | popularity | chunked),
	}, Kind{Cooperates: true, New: func(r *Router, v policy.Values) Strategy {
		return &mpc{router: r, threshold: v.Int("threshold"), reset: v.Int("reset"), counts: newTable[store.Key, int](r.entries(v))}
	}})
}

type mpc struct {
	Base
	router           *Router
	threshold, reset int
	counts           table[store.Key, int]
}

func (m *mpc) Search(r *Request) bool {
	count(m.counts, r.Key)
	return true
}

func (m *mpc) Hit(r *Request) { m.spreadIfPopular(m.router.Cache.Peek(r.Key)) }

func (m *mpc) Keep(d *Delivery) bool { return m.spreadIfPopular(&d.Item) }

func (m *mpc) spreadIfPopular(item *store.Item) bool {
	if n, _ := m.counts.Peek(item.Key); n < m.threshold {
		return false
	}
	m.counts.Add(item.Key, m.reset)
	for _, f := range m.router.Faces {
		if !f.Cacheless {
			m.router.Network.Push(f.Peer, item)
		}
	}
	return true
}

func (m *mpc) Table() (entries, bytes int) { return m.counts.size(12) }
