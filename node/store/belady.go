package store

import (
	"math"
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "belady",
		Summary: "The best possible for a trace, in the simulator: evicts the chunk whose next request is farthest away",
		Source:  "Belady, IBM Systems Journal, 1966",
		Params: []policy.Param{policy.OneOf("newcomer", []string{"compete", "admit"},
			"compete declines a newcomer that is needed later than every resident, which gives the most hits; admit always stores it, as in paging")},
		Categories: []string{spec.Reference},
	}, func(_ int, _ *rand.Rand, v policy.Values) Policy {
		return &belady{admits: v.Text("newcomer") == "admit"}
	})
}

type belady struct {
	admits    bool
	next      func(key Key, asked bool) int
	residents heap
}

// Foresee must come before any other call. next returns the place of a chunk's next request
// among all of the store's, or math.MaxInt; with asked set, after one that is being made now.
func (p *belady) Foresee(next func(key Key, asked bool) int) { p.next = next }

func (p *belady) rank(key Key, asked bool) rank {
	return rank{score: uint64(math.MaxInt - p.next(key, asked))}
}

func (p *belady) Request(key Key, slot Slot) {
	if p.next == nil {
		return // a store of no size has no future
	}
	if r := p.rank(key, true); slot != NoSlot {
		p.residents.update(slot, r)
	}
}

func (p *belady) Insert(slot Slot, item Item, full bool) Slot {
	r := p.rank(item.Key, false)
	if !full || !p.admits {
		// A newcomer that is never needed again must not displace its like: that is a write in vain.
		if full && r.score == 0 {
			return slot
		}
		return p.residents.insert(slot, r, full).slot
	}
	victim := p.residents.popLeast()
	p.residents.insert(slot, r, false)
	return victim
}

func (*belady) Refresh(Slot, Item) {}

func (p *belady) Remove(slot Slot) { p.residents.remove(slot) }
