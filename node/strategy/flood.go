package strategy

import (
	"encoding/binary"
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	Register(policy.Info{
		Name:    "flood",
		Summary: "The first router asks all caches within a radius, then fetches from the nearest that has the chunk",
		Source:  nrrPaper + ", as in ccnSim",
		Params: []policy.Param{
			policy.Int("radius", 2, 1, 64, "how many hops a query travels; this project's default"),
			keepParam, tieParam,
			policy.Duration("slack", 50*time.Millisecond, "how long to wait for a missing reply, beyond the time that the links' delays can explain; this project's rule"),
		},
		Categories: categories(explicit | offPath | redundant | chunked),
	}, Kind{Cooperates: true, Atlas: true, New: func(r *Router, v policy.Values) Strategy {
		f := &flood{nearestCopy: newNearestCopy(v), router: r, slack: v.Duration("slack"), caches: make([]int, 1+v.Int("radius")), searches: map[store.Key]*search{}}
		for _, id := range r.Atlas.Caches() {
			if hops := r.Atlas.Hops(r.ID, id); hops > 0 && hops < len(f.caches) {
				f.caches[hops]++
			}
		}
		return f
	}})
}

// flood has every cache reply, with yes or no, so that a request need not wait for a timeout.
type flood struct {
	nearestCopy
	router   *Router
	slack    time.Duration
	caches   []int // how many there are, by distance
	serial   uint32
	searches map[store.Key]*search // one for each chunk that has requests on hold
}

type search struct {
	serial uint32
	silent []int // the caches that have yet to reply, by distance; only those nearer than holder
	holder int   // the nearest so far, or Origin
}

// A query is a key and a serial number. A reply adds the IDs of the asker and of the
// cache, and whether that has the chunk.
const (
	querySize = 8 + 4
	replySize = querySize + 2 + 2 + 1
)

func (f *flood) Miss(r *Request) {
	reach := min(len(f.caches)-1, r.Origin-1)
	if f.cacheWinsTie {
		reach = min(len(f.caches)-1, r.Origin)
	}
	if r.Hop > 1 || r.Joins || reach < 1 || slices.Max(f.caches[:reach+1]) == 0 {
		return
	}
	// There and back, over links that jitter may make twice as slow.
	r.Target, r.Wait = Hold, 4*time.Duration(reach)*f.router.Atlas.LongestDelay+f.slack
	if f.searches[r.Key] == nil {
		f.serial++
		f.searches[r.Key] = &search{serial: f.serial, silent: slices.Clone(f.caches[:reach+1])}
		f.router.Network.Flood(reach, binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint64(nil, uint64(r.Key)), f.serial))
	}
}

func (f *flood) Hear(m *Message) {
	switch b, order := m.Body, binary.BigEndian; {
	case len(b) == querySize && f.router.Caches():
		reply := order.AppendUint16(order.AppendUint16(append(make([]byte, 0, replySize), b...), uint16(m.From)), uint16(f.router.ID))
		if reply = append(reply, 0); f.router.Has(store.Key(order.Uint64(b))) {
			reply[replySize-1] = 1
		}
		f.router.Tell(m.Face, reply)
	case len(b) != replySize:
	case int(order.Uint16(b[querySize:])) != f.router.ID:
		f.router.Tell(f.router.Network.Way(int(order.Uint16(b[querySize:]))), b)
	default:
		f.replied(store.Key(order.Uint64(b)), order.Uint32(b[8:]), int(order.Uint16(b[querySize+2:])), b[replySize-1] == 1)
	}
}

// replied ends the search once no nearer holder can turn up.
func (f *flood) replied(key store.Key, serial uint32, cache int, has bool) {
	s := f.searches[key]
	if s == nil || s.serial != serial || !f.router.Atlas.Knows(cache) {
		return
	}
	switch hops := f.router.Atlas.Hops(f.router.ID, cache); {
	case hops < 1 || hops >= len(s.silent):
	case has:
		s.holder, s.silent = cache, s.silent[:hops]
	default:
		s.silent[hops]--
	}
	if slices.Max(s.silent) == 0 {
		f.router.Release(key)
	}
}

func (f *flood) Resume(r *Request) {
	if s := f.searches[r.Key]; s != nil {
		r.Target = s.holder
		delete(f.searches, r.Key)
	}
}

func (f *flood) Bounced(r *Request) {
	if r.Target == Hold {
		delete(f.searches, r.Key)
	}
}

func (f *flood) Table() (entries, bytes int) {
	return len(f.searches), len(f.searches) * (replySize + len(f.caches))
}
