package router

import (
	"iter"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// describeItem fills in the chunk of the delivery in hand, whose request is described.
func (r *Router) describeItem(f *ndn.Frame, d *ndn.Data) {
	v, item := &r.delivery, &r.delivery.Item
	item.Key, item.Name, item.Wire, item.Cost, item.FreshUntil = v.Key, d.Name, f.Packet, v.Origin, r.now+d.Freshness
	if r.freshness > 0 && r.expires(d.Name) {
		item.FreshUntil = r.age() + r.freshness
	}
}

// keep stores the delivery in hand, and reports whether it became a resident. What
// happens is counted in part as well as in all.
func (r *Router) keep(part *tally.Caching) bool {
	item := &r.delivery.Item
	if r.victim != nil && r.cache.Len() == r.cache.Cap() && r.cache.Len() > 0 && r.cache.Peek(item.Key) == nil {
		victim := r.cache.Peek(r.victim(r.delivery.Now))
		r.cache.Remove(victim.Key)
		r.evicted(victim, part)
	}
	stored, victim := r.cache.Put(*item)
	if victim != nil {
		r.evicted(victim, part)
	}
	if stored {
		r.Count.Writes++
		part.Writes++
		r.follow(item, +1)
		r.strategy.Stored(&r.delivery)
	}
	return stored
}

// Preload stores a chunk that no request has brought. That is no write.
func (r *Router) Preload(item store.Item) {
	if stored, _ := r.cache.Put(item); stored {
		r.follow(&item, +1)
	}
}

func (r *Router) evicted(item *store.Item, part *tally.Caching) {
	r.Count.Evictions++
	part.Evictions++
	r.follow(item, -1)
	r.strategy.Evicted(r.policyTime(), item)
}

// follow notes the coming or going of a resident.
func (r *Router) follow(item *store.Item, change int) {
	if r.index(item, change > 0); r.watch == 0 {
		return
	}
	if chunk, _ := ndn.Name(item.Name).Chunk(); chunk.Object == r.watch {
		r.hold(change)
	}
}

// hold notes a change in the number of the watched object's chunks.
func (r *Router) hold(change int) {
	held := r.watched > 0
	if r.watched += change; held == (r.watched > 0) {
		return
	}
	now := tally.Holding{Interval: int(r.elapsed() / max(r.phase.Interval, 1)), Holds: r.watched > 0}
	if last := len(r.Count.Watch) - 1; last >= 0 && r.Count.Watch[last].Interval == now.Interval {
		r.Count.Watch[last] = now
	} else {
		r.Count.Watch = append(r.Count.Watch, now)
	}
}

// cacheView is the store as the strategy sees it.
type cacheView struct{ r *Router }

func (v cacheView) Cap() int { return v.r.cache.Cap() }

func (v cacheView) Len() int { return v.r.cache.Len() }

func (v cacheView) Peek(key store.Key) *store.Item { return v.r.cache.Peek(key) }

func (v cacheView) All() iter.Seq[*store.Item] { return v.r.cache.All() }

func (v cacheView) Drop(key store.Key) {
	if item := v.r.cache.Peek(key); item != nil {
		v.r.follow(item, -1)
		v.r.cache.Remove(key)
	}
}
