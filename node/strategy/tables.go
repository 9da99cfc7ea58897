package strategy

import (
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy/internal/directory"
)

// table is a map that forgets its least recently used entry when it is full.
type table[K comparable, V any] struct {
	*simplelru.LRU[K, V]
	bound
}

func newTable[K comparable, V any](b bound) table[K, V] {
	lru, _ := simplelru.NewLRU[K, V](max(b.limit, 1), nil) // only a size below 1 is refused
	return table[K, V]{lru, b}
}

// Add sets a key's value. If another has to go, the bound was reached.
func (t table[K, V]) Add(key K, value V) {
	if t.LRU.Add(key, value) {
		t.reached()
	}
}

// size is for a Table hook, given the bytes that an entry needs.
func (t table[K, V]) size(each int) (entries, bytes int) { return t.Len(), t.Len() * each }

// count adds one to a key's count, and returns it.
func count(t table[store.Key, int], key store.Key) int {
	n, _ := t.Get(key)
	t.Add(key, n+1)
	return n + 1
}

// directoryParams are the parameters of a strategy that embeds informed.
func directoryParams(period time.Duration, more ...policy.Param) []policy.Param {
	return append([]policy.Param{
		policy.Duration("period", period, "the time between a router's announcements; this project's choice"),
		entriesParam("of its neighbours' chunks"),
	}, more...)
}

// informed is the base of strategies whose routers tell those within a radius what
// they have stored and evicted.
type informed struct {
	Base
	router *Router
	radius int
	nearby *directory.Directory
	known  bound // of nearby
}

func newInformed(r *Router, v policy.Values, radius int) informed {
	r.Network.Every(v.Duration("period"))
	known := r.copies(v)
	return informed{router: r, radius: radius, nearby: directory.New(known.limit, len(r.Faces)), known: known}
}

func (s *informed) Stored(d *Delivery) { s.nearby.Announce(d.Key, true) }

func (s *informed) Evicted(_ time.Duration, item *store.Item) { s.nearby.Announce(item.Key, false) }

func (s *informed) Tick(time.Duration) {
	s.nearby.Flush(s.router.Residents, MaxMessage, func(body []byte) { s.router.Network.Flood(s.radius, body) })
}

func (s *informed) Hear(m *Message) {
	s.nearby.Hear(directory.Holder{ID: m.From, Hops: m.Hops, Face: m.Face}, m.Body)
	if s.nearby.Len() >= s.known.limit {
		s.known.reached()
	}
}

// nearest returns the closest known copy that is closer than the origin, and not
// back the way that the request came.
func (s *informed) nearest(r *Request) (directory.Holder, bool) {
	for _, h := range s.nearby.Holders(r.Key) {
		if h.Hops < r.Origin && h.Face != r.Face {
			return h, true
		}
	}
	return directory.Holder{}, false
}

// Bounced forgets the copy that was not there.
func (s *informed) Bounced(r *Request) {
	face := s.router.Network.Way(r.Target)
	s.nearby.Forget(r.Key, func(h directory.Holder) bool { return h.ID == r.Target || h.Face == face })
}

func (s *informed) Table() (entries, bytes int) {
	const keyAndHolder = 12
	return s.nearby.Len(), s.nearby.Len() * keyAndHolder
}
