package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "lru-nc",
		Summary: "Like lru, with weight × hops added to the time of last use (this project's interpretation)",
		Source:  hccpPaper + ", 5",
		Params: []policy.Param{
			policy.Int("weight", 1, 0, 1_000_000_000, "how many of the cache's hits and writes a hop to the origin is worth; 0 gives lru"),
		},
	}, func(_ int, _ *rand.Rand, v policy.Values) Policy { return &lruNC{weight: uint64(v.Int("weight"))} })
}

// lruNC adds cost to recency, for which the paper gives no units. Here time is
// the number of uses so far, a use being what renews a chunk under lru. Of equal
// sums the one used earlier leaves, and a newcomer is always admitted.
type lruNC struct {
	weight    uint64
	residents heap
	costs     []uint64 // by slot
	uses      uint64
}

func (p *lruNC) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.residents.update(slot, p.use(slot))
	}
}

func (p *lruNC) Insert(slot Slot, item Item, full bool) Slot {
	victim := NoSlot
	if full {
		victim = p.residents.popLeast()
	}
	set(&p.costs, slot, uint64(item.Cost))
	p.residents.insert(slot, p.use(slot), false)
	return victim
}

func (p *lruNC) Refresh(slot Slot, item Item) {
	p.costs[slot] = uint64(item.Cost)
	p.residents.update(slot, p.use(slot))
}

func (p *lruNC) Remove(slot Slot) { p.residents.remove(slot) }

// use advances the time and returns the rank of a chunk that is used now.
func (p *lruNC) use(slot Slot) rank {
	p.uses++
	return rank{score: p.uses + p.weight*p.costs[slot], since: p.uses}
}
