package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "sieve",
		Summary: "A pointer moves from old chunks to new, and evicts the first with no hit since its last visit",
		Source:  "Zhang et al., NSDI 2024, as in libCacheSim",
	}, func(int, *rand.Rand, policy.Values) Policy { return &sieve{hand: NoSlot} })
}

// sieve never reorders its queue. The hand passes a chunk only by clearing the
// mark of a hit, so eviction takes constant time, amortised.
type sieve struct {
	queue   list   // newest first
	visited []bool // by slot
	hand    Slot   // NoSlot starts from the oldest
}

func (p *sieve) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.visited[slot] = true
	}
}

func (p *sieve) Insert(slot Slot, _ Item, full bool) Slot {
	victim := NoSlot
	if full {
		victim = p.sweep()
		p.Remove(victim)
	}
	p.queue.pushFront(slot)
	set(&p.visited, slot, false)
	return victim
}

func (p *sieve) Refresh(Slot, Item) {}

func (p *sieve) Remove(slot Slot) {
	if slot == p.hand {
		p.hand = p.queue.ahead(slot)
	}
	p.queue.remove(slot)
}

// sweep brings the hand to the next chunk without a mark, and returns that.
func (p *sieve) sweep() Slot {
	for ; ; p.hand = p.queue.ahead(p.hand) {
		if p.hand == NoSlot {
			p.hand = p.queue.back()
		}
		if !p.visited[p.hand] {
			return p.hand
		}
		p.visited[p.hand] = false
	}
}
