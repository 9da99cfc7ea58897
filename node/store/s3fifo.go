package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

const s3MaxHits = 3 // a counter of two bits

func init() {
	Register(policy.Info{
		Name:    "s3fifo",
		Summary: "New chunks enter a small FIFO queue, and move to the main queue if they are requested again",
		Source:  "Yang et al., SOSP 2023, as in libCacheSim",
		Params: []policy.Param{
			policy.Int("promote", 2, 1, s3MaxHits, "how many hits in the small queue move a chunk to the main queue"),
		},
	}, func(capacity int, _ *rand.Rand, v policy.Values) Policy {
		// A tenth and nine tenths, rounded down, but at least one place each.
		return &s3fifo{
			promote:   v.Int("promote"),
			smallSize: max(capacity/10, 1),
			ghosts:    newHistory(max(capacity-(capacity+9)/10, 1)),
		}
	})
}

// s3fifo looks among its ghosts when a chunk is stored, not when it is missed,
// since a router does not store all that it misses. A chunk escapes eviction only
// by spending a hit, so eviction takes constant time, amortised.
type s3fifo struct {
	promote, smallSize int
	small, main        list      // newest first; either may borrow the other's places
	entries            []s3Entry // by slot
	ghosts             history   // evicted from the small queue
}

type s3Entry struct {
	key   Key
	queue *list
	hits  int
}

func (p *s3fifo) Request(_ Key, slot Slot) {
	if slot != NoSlot {
		p.entries[slot].hits = min(p.entries[slot].hits+1, s3MaxHits)
	}
}

func (p *s3fifo) Insert(slot Slot, item Item, full bool) Slot {
	queue, victim := &p.small, NoSlot
	if p.ghosts.forget(item.Key) {
		queue = &p.main
	}
	if full && p.small.len >= p.smallSize {
		victim = p.evictSmall()
	}
	if full && victim == NoSlot {
		victim = p.evictMain()
	}
	p.enter(queue, slot, item.Key)
	return victim
}

func (p *s3fifo) Refresh(Slot, Item) {}

func (p *s3fifo) Remove(slot Slot) { p.entries[slot].queue.remove(slot) }

// evictSmall returns NoSlot if all of the small queue earned promotion.
func (p *s3fifo) evictSmall() Slot {
	for p.small.len > 0 {
		slot := p.small.popBack()
		e := p.entries[slot]
		if e.hits < p.promote {
			p.ghosts.see(e.key)
			return slot
		}
		p.enter(&p.main, slot, e.key)
	}
	return NoSlot
}

func (p *s3fifo) evictMain() Slot {
	for slot := p.main.back(); p.entries[slot].hits > 0; slot = p.main.back() {
		p.entries[slot].hits--
		p.main.moveToFront(slot)
	}
	return p.main.popBack()
}

// enter puts a chunk at the front of a queue, with no hits.
func (p *s3fifo) enter(queue *list, slot Slot, key Key) {
	queue.pushFront(slot)
	set(&p.entries, slot, s3Entry{key: key, queue: queue})
}
