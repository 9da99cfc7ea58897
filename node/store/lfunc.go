package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "lfu-nc",
		Summary: "Like lfu, with each count multiplied by the hops to the origin",
		Source:  hccpPaper + ", 5",
	}, func(int, *rand.Rand, policy.Values) Policy { return new(lfuNC) })
}

// lfuNC counts from 1 and may decline a newcomer, so that it is lfu where all
// costs are equal.
type lfuNC struct{ benefits }

func (p *lfuNC) Insert(slot Slot, item Item, full bool) Slot {
	return p.residents.insert(slot, p.start(slot, 1, item.Cost), full).slot
}
