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
func (d *Estimator) Swaps(room int) (fetches []Fetch, victims []store.Key) {
	if !d.review {
		return nil, nil
	}
	if d.bar = (entry{}); room == 0 {
		d.bar = *d.least()
	}
	gains := choose(d.entries[d.held:], func(e *entry) bool { return d.outweighs(e, &d.bar) })
	d.review = len(gains) > 0 // their fetches may fail
	if len(gains) == 0 {
		return nil, nil
	}
	losses := choose(d.entries[:d.held], func(e *entry) bool { return e.worth < gains[len(gains)-1].worth })
	for _, e := range slices.Backward(gains) {
		if len(fetches) >= room {
			if len(losses) == 0 || !d.outweighs(e, losses[0]) {
				continue
			}
			victims, losses = append(victims, losses[0].key), losses[1:]
		}
		fetches = append(fetches, Fetch{e.key, e.chunk})
	}
	return fetches, victims
}

func (d *Estimator) outweighs(e, victim *entry) bool {
	const rounding = 1e-4 // of a request
	lead := e.worth - victim.worth - rounding*d.unit
	return lead > 0 && lead*lead > d.margin*d.margin*(e.variance+victim.variance)*d.unit
}

// watch notes whether a change in a chunk's worth may call for a swap.
func (d *Estimator) watch(e *entry) {
	if (e.held && e.worth < d.bar.worth) || (!e.held && d.outweighs(e, &d.bar)) {
		d.review = true
	}
}

// Least returns the resident whose loss is least. There must be one.
func (d *Estimator) Least() store.Key { return d.least().key }

func (d *Estimator) least() *entry {
	least := &d.entries[0]
	for i := range d.held {
		if e := &d.entries[i]; e.worth < least.worth {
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
