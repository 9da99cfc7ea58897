package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "clock",
		Summary: "Like fifo, but a chunk that had a hit goes round the queue once more",
		Source:  "Corbató, A Paging Experiment with the Multics System, 1968, as in libCacheSim",
	}, func(int, *rand.Rand, policy.Values) Policy { return new(clock) })
}

// clock turns its queue, with the hand always at the back. A chunk is passed only by
// clearing the mark of a hit, so eviction takes constant time, amortised.
type clock struct {
	queue list
	used  []bool // by slot
}

func (p *clock) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.used[slot] = true
	}
}

func (p *clock) Insert(slot Slot, _ Item, full bool) Slot {
	victim := NoSlot
	if full {
		for victim = p.queue.popBack(); p.used[victim]; victim = p.queue.popBack() {
			p.used[victim] = false
			p.queue.pushFront(victim)
		}
	}
	p.queue.pushFront(slot)
	set(&p.used, slot, false)
	return victim
}

func (p *clock) Refresh(Slot, Item) {}

func (p *clock) Remove(slot Slot) { p.queue.remove(slot) }
