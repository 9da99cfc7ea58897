// Package strategy decides where copies are kept, and where requests look.
//
// A strategy is one file that registers itself. Every router gets an instance
// of its own, which sees only what a real router would: its Router, and the packet
// in hand. Whatever else it needs travels in packets.
package strategy

import (
	"time"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// Strategy is the set of hooks that a router calls. Embed Base, and write only
// the ones you need. Their arguments are valid until they return.
type Strategy interface {
	// Search sees each request as it arrives, and says whether to look in the cache.
	Search(r *Request) bool
	// Hit follows the answer to a request from the cache.
	Hit(r *Request)
	// Miss sees a request that the cache did not answer. It may change its Note
	// and its Target.
	Miss(r *Request)
	// Keep says whether to store Data that is passing through.
	Keep(d *Delivery) bool
	// Stored follows a Keep or an Offered, if the chunk has become a resident.
	Stored(d *Delivery)
	// Evicted reports a resident that left to make room for one being stored.
	Evicted(now time.Duration, item *store.Item)
	// Table returns the size of what the strategy remembers besides the cache.
	Table() (entries, bytes int)

	// Bounced reports that a request went to its Target in vain. It now goes back
	// or, from the router that first steered it, on to the origin.
	Bounced(r *Request)
	// Offered says whether to store a chunk that was pushed here, or fetched.
	Offered(d *Delivery) bool
	// Hear takes a message that another router flooded.
	Hear(m *Message)
	// Tick is called at the period given to Network.Every.
	Tick(now time.Duration)
}

// evictor is a strategy that brings its own eviction rule.
type evictor interface {
	// Victim names the resident that should leave a full cache.
	Victim(now time.Duration) store.Key
}

// aggregator is a strategy whose serving node writes in the Note.
type aggregator interface {
	// Serve sees a request that joined another, as Data is about to answer it. For
	// placement this router is its serving node, and the Data takes its Note.
	Serve(r *Request)
}

// The Targets of a request that are not routers.
const (
	Origin = 0
	Back   = -1 // to the router that steered it here, which then asks the origin

	// Hold keeps a request here until Router.Release, or for its Wait at most. The strategy
	// needs the method Resume(r *Request), which then sets the Target for all that were held
	// for the chunk. If one is retransmitted first, they are Bounced instead.
	Hold = -2
)

// Request is an Interest, as one router sees it.
type Request struct {
	ndn.Chunk
	Key      store.Key
	Now      time.Duration // stands still between warm-up and measurement
	Face     int           // where it came from
	Upstream int           // the face towards the producer; under multicast, any one of them
	Hop      int           // hops from the consumer: 1 at its first router
	Origin   int           // hops from here to the producer
	Room     int           // the summed size of the caches that it has passed
	Joins    bool          // it will wait for another's Data, unless it hits or is steered
	Note     ndn.Note

	// Target is where the request goes if it misses: the ID of a router, Origin or
	// Back. It starts as where the request was going, or Back if that was here.
	Target  int
	Arrived bool // it was steered to this router
	Steps   int  // the times that its Target has changed

	Wait time.Duration // for Miss to set, with the Target Hold
}

// Picked reports whether the Note names this router.
func (r *Request) Picked() bool { return r.Note.Pick == r.Hop }

// PassedCache reports whether there is a cache between the consumer and this router.
func (r *Request) PassedCache() bool { return r.Room > 0 }

// Fresh reports whether the request is on its way to the origin, and has never
// been steered.
func (r *Request) Fresh() bool { return r.Steps == 0 }

// Delivery is Data on its way to the consumer of a Request. Its Note is the one
// that reached the serving node; what Keep leaves there travels on. Its Target is
// where this router had sent the request. An offered chunk has Hop 0.
type Delivery struct {
	Request
	Item   store.Item
	Source ndn.Source
	From   int // the face that it came in on
	Path   int // c: the routers between the consumer and the serving node
	Below  int // x: 1 at the first of them below the serving node, Path at the last
	Joined int // other requests that this Data satisfies here
	// FirstCache is set if there is no cache between this router and the serving node.
	FirstCache bool
}

// Message is what another router's strategy has flooded.
type Message struct {
	From int // the sender's ID
	Hops int // its distance
	Face int // the way to it
	Body []byte
}

// Base has every hook but Keep. It searches the cache, accepts what is offered,
// and does nothing else.
type Base struct{}

// Search implements Strategy.
func (Base) Search(*Request) bool { return true }

// Hit implements Strategy.
func (Base) Hit(*Request) {}

// Miss implements Strategy.
func (Base) Miss(*Request) {}

// Stored implements Strategy.
func (Base) Stored(*Delivery) {}

// Evicted implements Strategy.
func (Base) Evicted(time.Duration, *store.Item) {}

// Table implements Strategy.
func (Base) Table() (entries, bytes int) { return 0, 0 }

// Bounced implements Strategy.
func (Base) Bounced(*Request) {}

// Offered implements Strategy.
func (Base) Offered(*Delivery) bool { return true }

// Hear implements Strategy.
func (Base) Hear(*Message) {}

// Tick implements Strategy.
func (Base) Tick(time.Duration) {}
