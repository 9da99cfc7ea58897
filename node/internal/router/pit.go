package router

import (
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node/internal/keyed"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// record is one requester waiting in a PIT entry: a face, and the PIT token that
// it sent, if any. Consumers send a token with each request, so two requests
// from one consumer are answered, and counted, one by one.
type record struct {
	face      int
	token     [ndn.MaxToken]byte
	tokenSize int
	nonce     uint32
	renewed   bool     // this router has replaced its nonce
	onward    ndn.Note // of one that joined: what it would have been forwarded with

	foreign bool          // its name is outside the catalog
	expires time.Duration // in an entry with outs

	// The Interest's headers, as they arrived.
	hops, room int // of its Trip
	note       ndn.Note
	leg        ndn.Leg
	trace      ndn.Trace // with this router
}

// self is the face of a router's own request.
const self = -1

func (w *record) pitToken() []byte { return w.token[:w.tokenSize] }

// entry is a name that has been asked for upstream, on one leg.
type entry struct {
	key     store.Key
	name    []byte
	chunk   ndn.Chunk // zero unless the name is of the catalog
	asks    asks
	records []record // the first is the request that was forwarded
	sibling *entry   // for the same name, on another leg

	// The Interest that went upstream.
	upstream int
	leg      ndn.Leg
	nonce    uint32
	note     ndn.Note
	sent     time.Duration
	token    [4]byte // its PIT token, under multicast
	attempt          // if it has a choice of next hops

	outs        []outRecord   // empty unless prefixes.go has forwarded it
	suppression time.Duration // for applications' Interests; 0 until one is sent again

	expires      time.Duration
	older, newer *entry

	interest []byte // while the strategy holds it
}

// on returns the entry, among e and its siblings, that is on a leg, or nil.
func (e *entry) on(leg ndn.Leg) *entry {
	for e != nil && e.leg != leg {
		e = e.sibling
	}
	return e
}

// hasCopy reports whether a request waits in an entry already, from another face.
func (e *entry) hasCopy(w *record) bool {
	return slices.ContainsFunc(e.records, func(seen record) bool { return seen.leg == w.leg && seen.face != w.face && seen.nonce == w.nonce })
}

// awaits reports whether Data or a Nack is on an entry's leg. An application's names no leg.
func (e *entry) awaits(f *ndn.Frame) bool { return e.leg == f.Leg || f.FromApp && len(e.outs) > 0 }

// joinable returns an entry in which a request that is going on a leg may wait.
//
// A steered request may pass a router twice, and must not wait for itself. So none
// waits in an entry of an earlier step. Each wait then leads to a later step, or
// nearer to the same target, and waits can form no circle.
func (e *entry) joinable(leg ndn.Leg, i *ndn.Interest) *entry {
	for e != nil && (e.asks != asksOf(i) || e.leg.Target != leg.Target || e.leg.Own != leg.Own || e.leg.Step < leg.Step) {
		e = e.sibling
	}
	return e
}

// pit is the pending Interest table: entries by key, and linked in order of
// expiry. Removed entries are reused.
type pit struct {
	entries        keyed.Table[store.Key, *entry]
	oldest, newest *entry
	spare          []*entry
	next           *entry // the one that add will open, or nil
	prefixes       int    // entries that Data of a longer name may satisfy
}

// find returns the first entry with a key, or nil.
func (p *pit) find(key store.Key) *entry {
	e, _ := p.entries.Get(key)
	return e
}

// draft returns a record to fill in, which is valid until the next add. It is already in
// the entry that add will open, and so needs no copying.
func (p *pit) draft() *record {
	if p.next == nil {
		if n := len(p.spare); n > 0 {
			p.next, p.spare = p.spare[n-1], p.spare[:n-1]
		} else {
			p.next = &entry{records: make([]record, 1)}
		}
	}
	return &p.next.records[0]
}

// add opens an entry for a requester, beside the key's others, of which pending is the first.
// What it says of the Interest that goes upstream is the caller's to fill in.
func (p *pit) add(key store.Key, pending *entry, i *ndn.Interest, w *record, upstream int, expires time.Duration) *entry {
	if first := p.draft(); first != w {
		*first = *w
	}
	e := p.next
	p.next = nil
	e.key, e.name, e.asks, e.records = key, append(e.name[:0], i.Name...), asksOf(i), e.records[:1]
	e.sibling, e.upstream, e.expires = pending, upstream, expires
	e.outs, e.suppression = e.outs[:0], 0
	p.entries.Set(key, e)
	if e.asks.prefix {
		p.prefixes++
	}
	p.link(e)
	return e
}

// extend keeps an entry until at least the given time.
func (p *pit) extend(e *entry, expires time.Duration) {
	if expires > e.expires {
		p.unlink(e)
		e.expires = expires
		p.link(e)
	}
}

// remove closes an entry. Its fields stay readable until the next draft or add.
func (p *pit) remove(e *entry) {
	p.unlink(e)
	switch before := p.find(e.key); {
	case before != e:
		for before.sibling != e {
			before = before.sibling
		}
		before.sibling = e.sibling
	case e.sibling != nil:
		p.entries.Set(e.key, e.sibling)
	default:
		p.entries.Delete(e.key)
	}
	if e.asks.prefix {
		p.prefixes--
	}
	p.spare = append(p.spare, e)
}

func (p *pit) nextExpiry() time.Duration {
	if p.oldest == nil {
		return eventq.Never
	}
	return p.oldest.expires
}

// link searches from the newest end, so it takes constant time when lifetimes
// are equal.
func (p *pit) link(e *entry) {
	e.older, e.newer = p.newest, nil
	for e.older != nil && e.older.expires > e.expires {
		e.older, e.newer = e.older.older, e.older
	}
	*p.newerThan(e.older), *p.olderThan(e.newer) = e, e
}

func (p *pit) unlink(e *entry) {
	*p.newerThan(e.older), *p.olderThan(e.newer) = e.newer, e.older
}

func (p *pit) newerThan(e *entry) **entry {
	if e == nil {
		return &p.oldest
	}
	return &e.newer
}

func (p *pit) olderThan(e *entry) **entry {
	if e == nil {
		return &p.newest
	}
	return &e.older
}
