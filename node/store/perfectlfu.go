package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "perfect-lfu",
		Summary: "Like lfu, but also counts requests for chunks that are not in the cache",
		Source:  icarus,
		Params:  []policy.Param{historyParam},
	}, func(capacity int, _ *rand.Rand, v policy.Values) Policy {
		return &perfectLFU{absent: newHistory(historyLimit(v, capacity))}
	})
}

// perfectLFU keeps a chunk's rank in one of two places, and moves it as the
// chunk comes and goes. A resident's count is therefore never forgotten. Of equal
// counts the one first seen leaves, even if that is the newcomer.
type perfectLFU struct {
	residents heap
	keys      []Key // by slot
	absent    history
}

func (p *perfectLFU) Request(key Key, slot Slot) {
	if slot == NoSlot {
		p.absent.see(key).score++
	} else {
		p.residents.raise(slot, 1)
	}
}

func (p *perfectLFU) Insert(slot Slot, item Item, full bool) Slot {
	set(&p.keys, slot, item.Key)
	victim := p.residents.insert(slot, *p.absent.see(item.Key), full)
	if victim.slot == slot {
		return slot
	}
	p.absent.forget(item.Key)
	if victim.slot != NoSlot {
		*p.absent.see(p.keys[victim.slot]) = victim.rank
	}
	return victim.slot
}

func (p *perfectLFU) Refresh(Slot, Item) {}

func (p *perfectLFU) Remove(slot Slot) {
	*p.absent.see(p.keys[slot]) = p.residents.rank(slot)
	p.residents.remove(slot)
}

func (p *perfectLFU) counts() (string, *history) { return "perfect-lfu", &p.absent }
