package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "lb",
		Summary: "Evicts the chunk with the lowest hits × hops (this project's interpretation)",
		Source:  "Ren et al., MAGIC, 2014, II",
	}, func(int, *rand.Rand, policy.Values) Policy { return new(leastBenefit) })
}

// leastBenefit always admits a newcomer, which the paper leaves open. If one had
// to compete, with no hits, it could displace only another with none, and hops
// would never matter.
type leastBenefit struct{ benefits }

func (p *leastBenefit) Insert(slot Slot, item Item, full bool) Slot {
	victim := NoSlot
	if full {
		victim = p.residents.popLeast()
	}
	p.residents.insert(slot, p.start(slot, 0, item.Cost), false)
	return victim
}
