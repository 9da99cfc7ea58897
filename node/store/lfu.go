package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "lfu",
		Summary: "Least Frequently Used: evicts or refuses the chunk with the fewest requests since it was stored",
		Source:  icarus,
	}, func(int, *rand.Rand, policy.Values) Policy { return new(lfu) })
}

// lfu counts from 1. Of equal counts the oldest leaves, so a newcomer is declined
// only when every resident has had a hit.
type lfu struct {
	residents heap
	offers    uint64
}

func (p *lfu) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.residents.raise(slot, 1)
	}
}

func (p *lfu) Insert(slot Slot, _ Item, full bool) Slot {
	p.offers++
	return p.residents.insert(slot, rank{score: 1, since: p.offers}, full).slot
}

func (p *lfu) Refresh(Slot, Item) {}

func (p *lfu) Remove(slot Slot) { p.residents.remove(slot) }
