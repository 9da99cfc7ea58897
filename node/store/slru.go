package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "slru",
		Summary: "Segmented LRU: a hit moves a chunk from the probationary half to the protected half",
		Source:  icarus,
	}, func(capacity int, _ *rand.Rand, _ policy.Values) Policy {
		// An odd place is protected, as in Icarus, unless it is the only one.
		probation := max(capacity/2, 1)
		return &slru{maxProbation: probation, maxProtected: capacity - probation}
	})
}

// slru returns the protected segment's overflow to the top of probation. It never
// lends protected places to probation, so it evicts from a store that is not full
// until hits have filled the protected segment.
type slru struct {
	probation, protected       list
	maxProbation, maxProtected int
	segment                    []*list // by slot
}

func (p *slru) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.promote(slot)
	}
}

func (p *slru) Insert(slot Slot, _ Item, _ bool) Slot {
	p.enter(&p.probation, slot)
	if p.probation.len > p.maxProbation {
		return p.probation.popBack()
	}
	return NoSlot
}

func (p *slru) Refresh(slot Slot, _ Item) { p.promote(slot) }

func (p *slru) Remove(slot Slot) { p.segment[slot].remove(slot) }

func (p *slru) promote(slot Slot) {
	p.Remove(slot)
	p.enter(&p.protected, slot)
	if p.protected.len > p.maxProtected {
		p.enter(&p.probation, p.protected.popBack())
	}
}

func (p *slru) enter(segment *list, slot Slot) {
	segment.pushFront(slot)
	set(&p.segment, slot, segment)
}
