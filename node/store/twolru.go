package store

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/node/policy"
)

// leastAwaited is the fewest chunks whose admission 2-lru remembers until their Data comes.
const leastAwaited = 10_000

func init() {
	Register(policy.Info{
		Name:    "2-lru",
		Summary: "Like lru, but stores a chunk only if its request found the name in an LRU list of recent requests",
		Source:  "Martina, Garetto and Leonardi, INFOCOM 2014",
	}, func(capacity int, _ *rand.Rand, _ policy.Values) Policy {
		return &twoLRU{names: newHistory(max(capacity, 1)), admitted: newHistory(max(capacity, leastAwaited))}
	})
}

// twoLRU decides at the request, and remembers that until the Data comes. By then the
// request itself has put the name in the list, and others may have pushed it out.
type twoLRU struct {
	lru
	names    history
	admitted history // absent chunks whose last request found the name
}

func (p *twoLRU) Request(key Key, slot Slot) {
	_, listed := p.names.index[key]
	switch p.names.see(key); {
	case slot != NoSlot:
		p.lru.Request(key, slot)
	case listed:
		p.admitted.see(key)
	default:
		p.admitted.forget(key)
	}
}

func (p *twoLRU) Insert(slot Slot, item Item, full bool) Slot {
	if !p.admitted.forget(item.Key) {
		return slot
	}
	return p.insert(slot, full)
}
