package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "tinylfu",
		Summary: "W-TinyLFU: a chunk that leaves a small LRU window stays only if it is requested more than the chunk it would evict",
		Source:  "Einziger, Friedman and Manes, ACM Transactions on Storage, 2017",
	}, func(capacity int, rng *rand.Rand, _ policy.Values) Policy {
		window := max(capacity/100, 1)
		return &tinyLFU{windowSize: window, protectedSize: (capacity - window) * 4 / 5, counts: sketch{capacity: capacity, salt: rng.Uint64()}}
	})
}

// tinyLFU has a window before a segmented LRU, whose probation may use the places that
// the protected segment leaves free. It counts every request, hit or miss.
type tinyLFU struct {
	queues
	windowSize, protectedSize    int
	window, probation, protected list
	counts                       sketch
}

func (p *tinyLFU) Request(key Key, slot Slot) {
	switch p.counts.add(key); {
	case slot == NoSlot:
	case p.entries[slot].list == &p.window:
		p.window.moveToFront(slot)
	default:
		if p.move(&p.protected, slot); p.protected.len > p.protectedSize {
			p.move(&p.probation, p.protected.back())
		}
	}
}

func (p *tinyLFU) Insert(slot Slot, item Item, full bool) Slot {
	if p.enter(&p.window, slot, item.Key); p.window.len <= p.windowSize {
		return NoSlot
	}
	candidate := p.window.back()
	if p.move(&p.probation, candidate); !full {
		return NoSlot
	}
	victim := p.probation.back()
	if p.counts.estimate(p.entries[candidate].key) <= p.counts.estimate(p.entries[victim].key) {
		victim = candidate
	}
	p.Remove(victim)
	return victim
}

func (p *tinyLFU) Refresh(Slot, Item) {}
