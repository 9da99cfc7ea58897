package strategy

import (
	"iter"
	"math/rand/v2"
	"time"

	"github.com/cachenet/cachenet/internal/atlas"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// Router is what a strategy has of the router that runs it.
type Router struct {
	Facts
	Cache   Cache
	Network Network
	Rand    *rand.Rand // seeded, and the strategy's alone

	// Now reads the policies' clock, which a hook's arguments also show.
	Now func() time.Duration
	// Count adds to a counter of the policy's own. Results sum it over the routers, in
	// the column custom_NAME.
	Count func(name string, n float64)
	// Reached, unless nil, is told that a bound has changed what the strategy does.
	Reached func(parameter string, limit int)
	// Stale reports whether a resident is too old to be served. It is nil if none ever is.
	Stale func(*store.Item) bool
}

// Facts is what a router is told at the start of a run.
type Facts struct {
	ID     int // among the routers, from 1
	Faces  []Face
	Chunks int // in each object
	Layers int // of priority
	Scale  Scale

	// These are set for strategies that are registered as needing them.
	Betweenness float64
	Atlas       *atlas.Atlas `json:",omitempty"`
}

// Face is one of a router's links.
type Face struct {
	Peer      int // the ID of the router at its far end, or 0 for a host
	Delay     time.Duration
	Bandwidth float64 // bits a second; 0 for no limit
	Cacheless bool    // the peer is a router without a cache
}

// Cache is a strategy's view of its router's content store.
type Cache interface {
	Cap() int
	Len() int
	// Peek returns a resident, or nil. That is no request.
	Peek(key store.Key) *store.Item
	// Drop removes a resident. That is no eviction, and Evicted does not hear of it.
	Drop(key store.Key)
}

// MaxMessage is the most bytes that a message may have.
const MaxMessage = 1200

// Network is how a strategy reaches other routers. All of it goes over the links,
// and may be delayed or lost. Beyond the neighbours, it needs the Atlas.
type Network interface {
	// Flood sends a message to every router within so many hops.
	Flood(hops int, body []byte)
	// Push offers a chunk to a router.
	Push(to int, item *store.Item)
	// Fetch asks for a chunk, which is then offered to this router.
	Fetch(chunk ndn.Chunk)
	// Every has Tick called at a period, from a random start.
	Every(period time.Duration)

	// Way returns the face towards a router, or -1.
	Way(to int) int
	// Upstream returns the face towards a chunk's producer, or -1.
	Upstream(item *store.Item) int
}

// Caches reports whether the router has a cache. One without must never be picked to store.
func (r *Router) Caches() bool { return r.Cache.Cap() > 0 }

// Full reports whether storing a chunk would evict another.
func (r *Router) Full() bool { return r.Cache.Len() >= r.Cache.Cap() }

// Has reports whether a chunk is in the cache, and not stale.
func (r *Router) Has(key store.Key) bool {
	item := r.Cache.Peek(key)
	return item != nil && (r.Stale == nil || !r.Stale(item))
}

// The methods below are optional, since one more in Cache or Network would break others'
// implementations. Those of our router have them all.

// Residents yields the cached chunks, in an order that follows from the router's input.
func (r *Router) Residents(yield func(*store.Item) bool) {
	if c, ok := r.Cache.(interface{ All() iter.Seq[*store.Item] }); ok {
		c.All()(yield)
	}
}

// FetchFrom is Fetch by way of a router, with the origin to fall back on.
func (r *Router) FetchFrom(router int, chunk ndn.Chunk) {
	if n, ok := r.Network.(interface{ FetchFrom(int, ndn.Chunk) }); ok {
		n.FetchFrom(router, chunk)
	} else {
		r.Network.Fetch(chunk)
	}
}

// Tell sends a message to the neighbour on one face. It ignores a face of -1.
func (r *Router) Tell(face int, body []byte) {
	if n, ok := r.Network.(interface{ Tell(int, []byte) }); ok && face >= 0 {
		n.Tell(face, body)
	}
}

// Release ends the Hold of the requests for a chunk. It is for the hooks Hear and Tick.
func (r *Router) Release(key store.Key) {
	if n, ok := r.Network.(interface{ Release(store.Key) }); ok {
		n.Release(key)
	}
}
