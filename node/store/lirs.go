package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "lirs",
		Summary: "Low Inter-reference Recency Set: keeps the chunks whose last two requests were closest together",
		Source:  "Jiang and Zhang, SIGMETRICS 2002",
	}, func(capacity int, _ *rand.Rand, _ policy.Values) Policy {
		return &lirs{lirSize: capacity - max(capacity/100, 1), ghosts: newHistory(capacity)}
	})
}

// lirs keeps the time of each chunk's last use in place of the paper's stack. A chunk is in
// that stack if it was used after the oldest LIR chunk, so nothing needs pruning.
// A miss counts as a use when the chunk is stored, since a router does not store all
// that it misses.
type lirs struct {
	queues
	lirSize  int
	lir, hir list     // residents; hir is the paper's list Q
	used     []uint64 // by slot
	ghosts   history  // evicted from within the stack; a rank's since is the last use
	now      uint64
}

func (p *lirs) Request(key Key, slot Slot) {
	if slot != NoSlot {
		isLIR := p.entries[slot].list == &p.lir || p.inStack(p.used[slot])
		p.Remove(slot)
		p.use(slot, key, isLIR)
	}
}

func (p *lirs) Insert(slot Slot, item Item, full bool) Slot {
	ghost, known := p.ghosts.take(item.Key)
	victim := NoSlot
	if full {
		if victim = p.hir.popBack(); p.inStack(p.used[victim]) {
			p.ghosts.see(p.entries[victim].key).since = p.used[victim]
		}
	}
	p.use(slot, item.Key, p.lir.len < p.lirSize || known && p.inStack(ghost.since))
	return victim
}

func (p *lirs) Refresh(Slot, Item) {}

func (p *lirs) inStack(used uint64) bool { return p.lir.len > 0 && used > p.used[p.lir.back()] }

// use puts a chunk that is in neither list on top of the stack.
func (p *lirs) use(slot Slot, key Key, isLIR bool) {
	p.now++
	set(&p.used, slot, p.now)
	if !isLIR {
		p.enter(&p.hir, slot, key)
	} else if p.enter(&p.lir, slot, key); p.lir.len > p.lirSize {
		p.move(&p.hir, p.lir.back())
	}
}
