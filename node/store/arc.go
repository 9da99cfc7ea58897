package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "arc",
		Summary: "Adaptive Replacement Cache: adapts the space for chunks used once and for chunks used again",
		Source:  "Megiddo and Modha, FAST 2003, as in libCacheSim",
	}, func(capacity int, _ *rand.Rand, _ policy.Values) Policy {
		// Insert keeps the ghosts within these limits, so none is forgotten unasked.
		return &arc{capacity: capacity, b1: newHistory(2 * capacity), b2: newHistory(2 * capacity)}
	})
}

// arc adapts when a chunk is stored, not when it is missed, since a router does
// not store all that it misses. A chunk that is removed leaves no ghost, and its
// place is filled without an eviction.
type arc struct {
	queues
	capacity int
	t1, t2   list    // residents used once, and more often; most recent first
	b1, b2   history // the ghosts of those evicted from each
	target   float64 // the size that t1 should have: ARC's p
}

func (p *arc) Request(key Key, slot Slot) {
	if slot != NoSlot {
		p.Remove(slot)
		p.enter(&p.t2, slot, key)
	}
}

func (p *arc) Insert(slot Slot, item Item, full bool) Slot {
	b1, b2 := p.b1.len(), p.b2.len()
	into, victim, fromB2 := &p.t1, NoSlot, false
	switch {
	case p.b1.forget(item.Key):
		into = &p.t2
		p.target = min(p.target+max(float64(b2)/float64(b1), 1), float64(p.capacity))
	case p.b2.forget(item.Key):
		into, fromB2 = &p.t2, true
		p.target = max(p.target-max(float64(b1)/float64(b2), 1), 0)
	case p.t1.len == p.capacity:
		victim = p.t1.popBack() // there is no room for its ghost
	case p.t1.len+b1 == p.capacity:
		p.b1.forgetStalest()
	case p.t1.len+b1+p.t2.len+b2 == 2*p.capacity:
		p.b2.forgetStalest()
	}
	if full && victim == NoSlot {
		victim = p.replace(fromB2)
	}
	p.enter(into, slot, item.Key)
	return victim
}

func (p *arc) Refresh(Slot, Item) {}

// replace makes a ghost of a resident from the list that is over its target. If
// neither is, t1 yields only to a chunk that returns from b2.
func (p *arc) replace(fromB2 bool) Slot {
	residents, ghosts := &p.t2, &p.b2
	if t1 := float64(p.t1.len); t1 > p.target || t1 == p.target && t1 > 0 && fromB2 {
		residents, ghosts = &p.t1, &p.b1
	}
	slot := residents.popBack()
	ghosts.see(p.entries[slot].key)
	return slot
}
