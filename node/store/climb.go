package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "climb",
		Summary: "A hit moves a chunk up one place in a list, and a new chunk replaces the last one",
		Source:  icarus,
	}, func(int, *rand.Rand, policy.Values) Policy { return new(climb) })
}

// climb puts a newcomer last even while the store fills, as Icarus does.
type climb struct{ order list }

func (p *climb) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.order.moveUp(slot)
	}
}

func (p *climb) Insert(slot Slot, _ Item, full bool) Slot {
	victim := NoSlot
	if full {
		victim = p.order.popBack()
	}
	p.order.pushBack(slot)
	return victim
}

func (p *climb) Refresh(slot Slot, _ Item) { p.order.moveUp(slot) }

func (p *climb) Remove(slot Slot) { p.order.remove(slot) }
