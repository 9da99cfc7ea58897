// Package router is the caching NDN forwarder. It does no I/O and reads no
// clock: frames and the time go in, and frames come out through its ports.
//
// An Interest takes these steps, and stops at the first that applies:
//
//  1. Its nonce is already pending: it has looped, and is Nacked.
//  2. Its requester is already waiting: it is a retransmission, and is forwarded
//     again unless one was forwarded just before.
//  3. The strategy allows a search and the store has the chunk: it is answered.
//  4. It was steered here in vain: it is Nacked, and the router that steered it
//     asks the origin. Or the strategy sends it on, to the origin or a router,
//     at once or after holding it.
//  5. Another requester is waiting for the name from there: it joins that entry.
//  6. The FIB has no route: it is Nacked. Or its HopLimit allows no link: it is dropped.
//  7. Otherwise it opens a PIT entry and is forwarded.
//
// Data that matches a PIT entry is shown to the strategy, which may store it, and
// goes to everyone waiting. Data that a strategy sends goes where it is bound.
// Other Data is dropped.
//
// multipath.go has what differs when a router may use several next hops, and prefixes.go
// what differs for the names that applications register.
package router

import (
	"iter"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// Phase is a stretch of demand. The strategy's clock reads From at its Start, runs
// for Span, and then stands still until the next.
type Phase struct {
	Start, From, Span time.Duration
	Interval          time.Duration // of the timeline
}

// Router is one forwarder. It is not safe for concurrent use.
type Router struct {
	Count tally.Router

	ports  *port.Ports
	parts  Parts
	fib    Routing
	local  []Prefix // of its own applications
	facts  strategy.Facts
	pit    pit
	cache  *store.Store
	latest map[store.Key]store.Key // the newest resident under each prefix

	multipath bool
	nonces    nonceList
	choices   []Choice

	strategy strategy.Strategy
	victim   func(time.Duration) store.Key // nil if the store's policy evicts
	joined   func(*strategy.Request)       // nil if the strategy need not see requests that joined
	seed     uint64
	rng      rand.PCG
	period   time.Duration // of its timer
	nextTick time.Duration // on its clock

	maxSteps   int // how often a request may be sent to a new router
	maxCascade int // the longest chain of pushes in which each evicts the next

	freshness time.Duration // 0 for no limit
	aged      time.Duration // the length of the phases before this one

	phase   Phase
	watch   uint64
	watched int // chunks of that object in the cache

	// The event in hand. The hooks' arguments live here, so that passing them
	// allocates nothing.
	now      time.Duration
	request  strategy.Request
	delivery strategy.Delivery
	cascade  int
	returned []record
	scratch  []byte
}

// Parts is what a router is made of.
type Parts struct {
	Ports    *port.Ports
	FIB      []port.Route // by producer
	NewStore func(*strategy.Router) *store.Store
	Strategy strategy.Choice
	Facts    strategy.Facts
	Seed     uint64

	Forwarding     Forwarding
	NextHops       []NextHops // by producer
	ForwardingSeed uint64

	Freshness time.Duration // how long a stored chunk may be served, or 0

	Apps        bool   // other people's applications may ask by prefix
	OwnEviction bool   // the strategy's rule chooses victims, not the store's policy
	Watch       uint64 // an object whose copies are followed, or 0
}

// New returns an idle router.
func New(p Parts) *Router {
	r := &Router{parts: p, ports: p.Ports, fib: Routing{Routes: p.FIB}, facts: p.Facts, seed: p.Seed, watch: p.Watch}
	r.facts.Faces = slices.Concat(p.Facts.Faces, make([]strategy.Face, len(p.Ports.Faces)-len(p.Facts.Faces)))
	r.multipath, r.fib.NextHops = p.Forwarding.Multipath(), p.NextHops
	r.freshness, r.choices = p.Freshness, defaultChoices
	r.setBounds()
	r.Reset(0, true)
	return r
}

// Reset loses the cache, the PIT and all that the strategy knew, as a crash does.
// Counters and routes stay. Unless it is to run again, its timer stops.
func (r *Router) Reset(now time.Duration, runs bool) {
	if r.now = now; r.watched > 0 {
		r.hold(-r.watched)
	}
	if r.cache != nil {
		r.checkHistory()
	}
	view := &strategy.Router{
		Facts: r.facts, Cache: cacheView{r}, Network: networkView{r}, Rand: rand.New(&r.rng),
		Now: r.policyTime, Count: r.countCustom, Reached: r.reached,
	}
	if r.freshness > 0 {
		view.Stale = r.stale
	}
	r.cache, r.pit, r.nonces, r.nextTick = r.parts.NewStore(view), pit{}, nonceList{}, eventq.Never
	if r.parts.Apps {
		r.latest = map[store.Key]store.Key{}
	}
	r.reseed(0)
	r.strategy = r.parts.Strategy.New(view)
	r.joined = strategy.Server(r.strategy)
	if r.parts.OwnEviction {
		r.victim = strategy.Victims(r.strategy)
	}
	if !runs {
		r.nextTick = eventq.Never
	}
}

// Begin zeroes the counters and enters a phase.
func (r *Router) Begin(p Phase) {
	r.aged += min(max(p.Start-r.phase.Start, 0), r.phase.Span)
	r.phase, r.Count, r.nextTick = p, tally.Router{Cached: r.Count.Cached[:0], Bounds: r.Count.Bounds, Custom: r.Count.Custom}, max(r.nextTick, p.From)
	for name := range r.Count.Custom {
		r.Count.Custom[name] = 0
	}
	if r.watched > 0 {
		r.Count.Watch = []tally.Holding{{Interval: -1, Holds: true}}
	}
}

// End stops the strategy's clock until the next phase, if it still runs.
func (r *Router) End(now time.Duration) {
	r.now = now
	r.phase.Span = r.elapsed()
}

// Tally completes the counters with the router's present state.
func (r *Router) Tally() *tally.Router {
	r.Count.Cached = slices.Grow(r.Count.Cached[:0], r.cache.Len())
	for item := range r.cache.All() {
		r.Count.Cached = append(r.Count.Cached, uint64(item.Key))
	}
	r.Count.TableEntries, r.Count.TableBytes = r.strategy.Table()
	r.Count.Period = r.period
	r.checkHistory()
	return &r.Count
}

func (r *Router) countCustom(name string, n float64) {
	if r.Count.Custom == nil {
		r.Count.Custom = map[string]float64{}
	}
	r.Count.Custom[name] += n
}

// Strategy returns the instance that the router now runs.
func (r *Router) Strategy() strategy.Strategy { return r.strategy }

// Residents yields the chunks in the cache.
func (r *Router) Residents() iter.Seq[*store.Item] { return r.cache.All() }

// reseed ties the strategy's next draws to a request instead of to the order of
// arrival. Two packets that swap places on a real host then change no other
// decision, and an emulated run stays close to its twin.
func (r *Router) reseed(salt uint64) { r.rng.Seed(r.seed, seed.Mix(r.seed^salt)) }

// Busy reports whether the router waits for an answer, or for its timer.
func (r *Router) Busy() bool { return r.Deadline() != eventq.Never }

// elapsed returns how much of the phase has gone.
func (r *Router) elapsed() time.Duration { return min(max(r.now-r.phase.Start, 0), r.phase.Span) }

// policyTime reads the strategy's clock.
func (r *Router) policyTime() time.Duration { return r.phase.From + r.elapsed() }

// Deadline returns the time at which Tick is next due.
func (r *Router) Deadline() time.Duration { return min(r.pit.nextExpiry(), r.timer()) }

// timer returns when the strategy's timer next fires in this phase.
func (r *Router) timer() time.Duration {
	if r.nextTick >= r.phase.From+r.phase.Span {
		return eventq.Never
	}
	return r.phase.Start + r.nextTick - r.phase.From
}

// Tick drops the PIT entries that have expired, and fires the strategy's timer.
func (r *Router) Tick(now time.Duration) {
	r.now = now
	for r.pit.nextExpiry() <= now {
		if r.pit.oldest.leg == heldLeg {
			r.release(r.pit.oldest)
			continue
		}
		if len(r.pit.oldest.outs) > 0 {
			r.retireAll(r.pit.oldest)
		}
		r.pit.remove(r.pit.oldest)
		r.Count.Expired++
	}
	for ; r.timer() <= now; r.nextTick += r.period {
		r.reseed(uint64(r.nextTick))
		r.strategy.Tick(r.policyTime())
	}
}
