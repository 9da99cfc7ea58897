package router

import (
	"time"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/node/store"
)

// recentNonces is how many requests a nonceList remembers at least.
const recentNonces = 4096

// deadNonceLifetime is how long the nonce of a name outside the catalog is refused, as in NFD.
const deadNonceLifetime = 6 * time.Second

// nonceList holds the latest requests that a router must not handle again, after their PIT
// entries have gone; NFD calls it the Dead Nonce List. Without it, a late copy of a multicast
// request would count as a new request, and the search for a way round a dead link would
// visit a router once for each path to it.
type nonceList struct{ newer, older map[uint64]time.Duration }

// fingerprint includes the step, since a steered request may pass a router twice.
func fingerprint(key store.Key, w *record) uint64 {
	return uint64(key) ^ seed.Mix(uint64(w.leg.Step)<<32|uint64(w.nonce))
}

func (l *nonceList) has(key store.Key, w *record, now time.Duration) bool {
	request := fingerprint(key, w)
	return now < l.newer[request] || now < l.older[request]
}

func (l *nonceList) add(key store.Key, w *record, until time.Duration) {
	if len(l.newer) == recentNonces {
		clear(l.older)
		l.newer, l.older = l.older, l.newer
	}
	if l.newer == nil {
		l.newer = map[uint64]time.Duration{}
	}
	l.newer[fingerprint(key, w)] = until
}

// retire has a request for a name outside the catalog count as a loop if it comes again.
func (r *Router) retire(key store.Key, w *record) { r.nonces.add(key, w, r.now+deadNonceLifetime) }

// retireAll retires the requests of an entry that has closed.
func (r *Router) retireAll(e *entry) {
	for n := range e.records {
		r.retire(e.key, &e.records[n])
	}
}
