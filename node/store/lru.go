package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "lru",
		Summary: "Least Recently Used: evicts the chunk that has been unused for longest",
		Source:  icarus,
	}, func(int, *rand.Rand, policy.Values) Policy { return new(lru) })
}

// lru is fifo, except that each use sends a chunk to the front again.
type lru struct{ fifo }

func (p *lru) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.order.moveToFront(slot)
	}
}

// Insert is spelled out because the promoted method would copy the Item.
func (p *lru) Insert(slot Slot, _ Item, full bool) Slot { return p.insert(slot, full) }

func (p *lru) Refresh(slot Slot, _ Item) { p.order.moveToFront(slot) }
