package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "2q",
		Summary: "New chunks pass through a FIFO queue; one that returns soon after leaving it enters an LRU list",
		Source:  "Johnson and Shasha, VLDB 1994, the full version, as in libCacheSim",
	}, func(capacity int, _ *rand.Rand, _ policy.Values) Policy {
		// The paper's advice: Kin is a quarter of the cache, and Kout a half.
		return &twoQ{inSize: capacity / 4, out: newHistory(max(capacity/2, 1))}
	})
}

// twoQ looks among its ghosts when a chunk is stored, not when it is missed, since a
// router does not store all that it misses.
type twoQ struct {
	queues
	inSize   int
	in, main list    // the paper's A1in and Am
	out      history // A1out: the ghosts of those evicted from in
}

func (p *twoQ) Request(_ Key, slot Slot) {
	if slot != NoSlot && p.entries[slot].list == &p.main {
		p.main.moveToFront(slot)
	}
}

func (p *twoQ) Insert(slot Slot, item Item, full bool) Slot {
	into, victim := &p.in, NoSlot
	if p.out.forget(item.Key) {
		into = &p.main
	}
	switch {
	case full && p.in.len > p.inSize:
		victim = p.in.popBack()
		p.out.see(p.entries[victim].key)
	case full:
		victim = p.main.popBack()
	}
	p.enter(into, slot, item.Key)
	return victim
}

func (p *twoQ) Refresh(Slot, Item) {}
