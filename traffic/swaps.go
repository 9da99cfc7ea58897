package traffic

import (
	"cmp"
	"math/rand/v2"
	"sort"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
)

// Swaps changes popularity over time, as in Xu, Tan and Tian's evaluation of
// utility-based caching. At each multiple of Every, Pairs different ranks of the
// popular head each trade their object for that of a random rank beyond it.
type Swaps struct {
	Every time.Duration `json:"every"`
	Pairs int           `json:"pairs"`
	Head  uint64        `json:"head"` // its last rank
}

// Head returns the number of top ranks that together draw at most half of all
// requests, and at least 1.
func (p Popularity) Head(catalog uint64) uint64 {
	ranks := p.sampler(catalog)
	half := ranks.upTo(catalog) / 2
	return uint64(max(1, sort.Search(int(catalog), func(i int) bool { return ranks.upTo(uint64(i)+1) > half })))
}

// swapped turns ranks into the objects that hold them at the time. Every consumer
// replays the same swaps from the seed, from the start of the run.
type swapped struct {
	Stream
	Swaps
	catalog uint64
	from    time.Duration // the phase's start in the run
	rng     *rand.Rand
	rounds  int64
	objects map[uint64]uint64 // by rank, where a swap has been
}

func (d Demand) swap(s Stream) Stream {
	return &swapped{Stream: s, Swaps: *d.Swaps, catalog: d.Catalog, from: d.From, rng: seed.Stream(d.Seed, "swaps", 0), objects: map[uint64]uint64{}}
}

func (s *swapped) Next() (Request, bool) {
	r, ok := s.Stream.Next()
	for ; ok && s.rounds < int64((s.from+r.At)/s.Every); s.rounds++ {
		s.round()
	}
	r.Object = s.object(r.Object)
	return r, ok
}

func (s *swapped) object(rank uint64) uint64 { return cmp.Or(s.objects[rank], rank) }

// round draws ranks without repeats by Floyd's method.
func (s *swapped) round() {
	chosen := make(map[uint64]bool, s.Pairs)
	for last := s.Head - uint64(s.Pairs) + 1; last <= s.Head; last++ {
		popular := 1 + s.rng.Uint64N(last)
		if chosen[popular] {
			popular = last
		}
		chosen[popular] = true
		other := s.Head + 1 + s.rng.Uint64N(s.catalog-s.Head)
		s.objects[popular], s.objects[other] = s.object(other), s.object(popular)
	}
}
