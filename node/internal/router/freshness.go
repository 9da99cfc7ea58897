package router

import (
	"time"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// Where the experiment limits freshness, a chunk may be served for that long after it last
// arrived. As in NFD, a stale copy keeps its place until it is evicted or Data renews it.
// So the strategy's and the replacement policy's records of the cache stay true.

// age is the clock that freshness runs on: the time that all phases have lasted. It
// stands still between them, which takes much longer in emulation than in the simulator.
// Unlike the strategy's clock, it never starts again in a live network.
func (r *Router) age() time.Duration { return r.aged + r.elapsed() }

// expires reports whether the experiment limits a chunk's freshness. Applications' Data
// has its own.
func (r *Router) expires(name ndn.Name) bool {
	if r.freshness == 0 {
		return false
	}
	_, isChunk := name.Chunk()
	return isChunk
}

// stale reports whether a resident may no longer be served or pushed.
func (r *Router) stale(item *store.Item) bool {
	return r.freshness > 0 && r.age() >= item.FreshUntil && r.expires(item.Name)
}

// renew makes a resident fresh again if the delivery in hand is the same chunk.
func (r *Router) renew() {
	if item := &r.delivery.Item; r.cache.Peek(item.Key) != nil {
		r.cache.Put(*item)
	}
}
