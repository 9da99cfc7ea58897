package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "fifo",
		Summary: "First In, First Out: evicts the chunk that was stored first",
		Source:  icarus,
	}, func(int, *rand.Rand, policy.Values) Policy { return new(fifo) })
}

type fifo struct{ order list }

func (p *fifo) Request(Key, Slot) {}

func (p *fifo) Insert(slot Slot, _ Item, full bool) Slot { return p.insert(slot, full) }

func (p *fifo) insert(slot Slot, full bool) Slot {
	p.order.pushFront(slot)
	if full {
		return p.order.popBack()
	}
	return NoSlot
}

func (p *fifo) Refresh(Slot, Item) {}

func (p *fifo) Remove(slot Slot) { p.order.remove(slot) }
