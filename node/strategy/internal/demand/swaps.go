package demand

import (
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// Fetch is a chunk that is worth storing.
type Fetch struct {
	Key store.Key
	ndn.Chunk
}

// Swaps returns the absent chunks to store, most gain first, and the residents that make
// way once the cache's free room is used, least loss first. It searches only if a count
// or a copy has changed in a way that may call for a swap.
func (b *Book) Swaps(room int) (fetches []Fetch, victims []store.Key) {
	if !b.review {
		return nil, nil
	}
	if b.bar = (entry{}); room == 0 {
		b.bar = *b.least()
	}
	gains := choose(b.entries[b.held:], func(e *entry) bool { return b.beats(e, &b.bar) })
	b.review = len(gains) > 0 // their fetches may fail
	if len(gains) == 0 {
		return nil, nil
	}
	losses := choose(b.entries[:b.held], func(e *entry) bool { return e.worth < gains[len(gains)-1].worth })
	for _, e := range slices.Backward(gains) {
		if len(fetches) >= room {
			if len(losses) == 0 || !b.beats(e, losses[0]) {
				continue
			}
			victims, losses = append(victims, losses[0].key), losses[1:]
		}
		fetches = append(fetches, Fetch{e.key, e.chunk})
	}
	return fetches, victims
}

func (b *Book) beats(e, victim *entry) bool {
	const rounding = 1e-4 // of a request
	lead := e.worth - victim.worth - rounding*b.unit
	return lead > 0 && lead*lead > b.margin*b.margin*(e.variance+victim.variance)*b.unit
}

// watch notes whether a change in a chunk's worth may call for a swap.
func (b *Book) watch(e *entry) {
	if (e.held && e.worth < b.bar.worth) || (!e.held && b.beats(e, &b.bar)) {
		b.review = true
	}
}

// Least returns the resident whose loss is least. There must be one.
func (b *Book) Least() store.Key { return b.least().key }

func (b *Book) least() *entry {
	least := &b.entries[0]
	for i := range b.held {
		if e := &b.entries[i]; e.worth < least.worth {
			least = e
		}
	}
	return least
}

// choose returns some entries, least worth first.
func choose(entries []entry, which func(*entry) bool) (chosen []*entry) {
	for i := range entries {
		if e := &entries[i]; which(e) {
			chosen = append(chosen, e)
		}
	}
	slices.SortFunc(chosen, func(x, y *entry) int { return cmp.Or(cmp.Compare(x.worth, y.worth), cmp.Compare(x.key, y.key)) })
	return chosen
}
