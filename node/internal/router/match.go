package router

import (
	"bytes"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// asks is the part of an Interest, besides its name, that says which Data will do.
type asks struct{ prefix, fresh bool }

func asksOf(i *ndn.Interest) asks { return asks{i.CanBePrefix, i.MustBeFresh} }

// find returns the resident that satisfies an Interest, or nil. The store's policy
// hears of one request.
func (r *Router) find(key store.Key, i *ndn.Interest) *store.Item {
	name := i.Name
	if i.CanBePrefix && r.cache.Peek(key) == nil {
		if item := r.cache.Peek(r.latest[key]); item != nil && bytes.HasPrefix(item.Name, name) {
			key, name = item.Key, item.Name
		}
	}
	switch item := r.cache.Get(key, name); {
	case item == nil:
	case r.freshness > 0 && r.expires(name):
		if !r.stale(item) {
			return item
		}
		r.Count.Stale++
	case !i.MustBeFresh || r.now < item.FreshUntil:
		return item
	}
	return nil
}

// index lets a resident be found by the prefixes of its name, or ends that. Only
// the latest under each prefix is found, which needs no scan. Routers without
// applications in their network have no need of it.
func (r *Router) index(item *store.Item, resident bool) {
	if r.latest == nil {
		return
	}
	for prefix := range ndn.Name(item.Name).Prefixes() {
		if key := store.Key(prefix.Hash()); resident {
			r.latest[key] = item.Key
		} else if r.latest[key] == item.Key {
			delete(r.latest, key)
		}
	}
}

// satisfied returns a pending entry that Data on a leg satisfies, or nil.
func (r *Router) satisfied(key store.Key, name ndn.Name, leg ndn.Leg) *entry {
	if e := r.pit.find(key).on(leg); e != nil && bytes.Equal(e.name, name) {
		return e
	}
	if r.pit.prefixes == 0 {
		return nil
	}
	for prefix := range name.Prefixes() {
		for e := r.pit.find(store.Key(prefix.Hash())); e != nil; e = e.sibling {
			if e.asks.prefix && e.leg == leg && bytes.Equal(e.name, prefix) {
				return e
			}
		}
	}
	return nil
}
