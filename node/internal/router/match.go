package router

import (
	"bytes"
	"crypto/sha256"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// asks is the part of an Interest, besides its name, that says which Data will do.
type asks struct {
	prefix, fresh bool
	digest        string
}

func asksOf(i *ndn.Interest) asks {
	return asks{i.CanBePrefix && i.Digest == "", i.MustBeFresh, i.Digest}
}

// hasDigest reports whether Data has the implicit digest that is asked for, if any.
func hasDigest(data []byte, digest string) bool {
	return digest == "" || sha256.Sum256(data) == ndn.Digest([]byte(digest))
}

// find returns the resident that satisfies an Interest, or nil. The store's policy
// hears of one request.
func (r *Router) find(key store.Key, i *ndn.Interest) *store.Item {
	name := i.Name
	if i.CanBePrefix && i.Digest == "" {
		exact, longer := r.cache.Peek(key), r.cache.Peek(r.latest[key])
		if longer != nil && bytes.HasPrefix(longer.Name, name) && (exact == nil || i.MustBeFresh && r.now >= exact.FreshUntil) {
			key, name = longer.Key, longer.Name
		}
	}
	switch item := r.cache.Get(key, name); {
	case item == nil || !hasDigest(item.Wire, i.Digest):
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

// satisfied returns a pending entry that the Data in a frame satisfies, or nil.
func (r *Router) satisfied(key store.Key, name ndn.Name, f *ndn.Frame) *entry {
	for e := r.pit.find(key); e != nil; e = e.sibling {
		if e.awaits(f) && bytes.Equal(e.name, name) && hasDigest(f.Packet, e.asks.digest) {
			return e
		}
	}
	if r.pit.prefixes == 0 {
		return nil
	}
	for prefix := range name.Prefixes() {
		for e := r.pit.find(store.Key(prefix.Hash())); e != nil; e = e.sibling {
			if e.asks.prefix && e.awaits(f) && bytes.Equal(e.name, prefix) {
				return e
			}
		}
	}
	return nil
}
