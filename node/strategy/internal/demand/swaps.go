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
// way once the cache's free room is used, least loss first. Each gain exceeds the loss
// that goes with it by more than margin standard errors of their difference.
func (b *Book) Swaps(room int, margin float64) (fetches []Fetch, victims []store.Key) {
	beats := func(e, victim *entry) bool {
		const rounding = 1e-4 // of a request
		lead := e.worth - victim.worth - rounding*b.unit
		return lead > 0 && lead*lead > margin*margin*(e.variance+victim.variance)*b.unit
	}
	least := &entry{} // what free room loses, and no resident loses less
	if room == 0 {
		least.worth = b.least().worth
	}
	gains := choose(b.entries[b.held:], func(e *entry) bool { return beats(e, least) })
	if len(gains) == 0 {
		return nil, nil
	}
	losses := choose(b.entries[:b.held], func(e *entry) bool { return e.worth < gains[len(gains)-1].worth })
	for _, e := range slices.Backward(gains) {
		if len(fetches) >= room {
			if len(losses) == 0 || !beats(e, losses[0]) {
				continue
			}
			victims, losses = append(victims, losses[0].key), losses[1:]
		}
		fetches = append(fetches, Fetch{e.key, e.chunk})
	}
	return fetches, victims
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
