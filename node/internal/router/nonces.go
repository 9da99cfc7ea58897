package router

import (
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/node/store"
)

// recentNonces is how many requests a nonceList remembers at least.
const recentNonces = 4096

// nonceList holds the latest requests that a router must not handle again, after their PIT
// entries have gone; NFD calls it the Dead Nonce List. Without it, a late copy of a multicast
// request would count as a new request, and the search for a way round a dead link would
// visit a router once for each path to it.
type nonceList struct{ newer, older map[uint64]struct{} }

// fingerprint includes the step, since a steered request may pass a router twice.
func fingerprint(key store.Key, w *record) uint64 {
	return uint64(key) ^ seed.Mix(uint64(w.leg.Step)<<32|uint64(w.nonce))
}

func (l *nonceList) has(key store.Key, w *record) bool {
	request := fingerprint(key, w)
	_, found := l.newer[request]
	if !found {
		_, found = l.older[request]
	}
	return found
}

func (l *nonceList) add(key store.Key, w *record) {
	if len(l.newer) == recentNonces {
		clear(l.older)
		l.newer, l.older = l.older, l.newer
	}
	if l.newer == nil {
		l.newer = map[uint64]struct{}{}
	}
	l.newer[fingerprint(key, w)] = struct{}{}
}
