package router

import (
	"cmp"
	"encoding/binary"
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
)

// This file forwards the Interests for names outside the catalog, as NFD does. Such a name
// may be registered in several places, also by those who ask for it. So one entry may be out on
// several faces, and a face may be both its upstream and its downstream.

// NFD's bounds on the time for which one forwarding holds back the next.
const (
	firstSuppression = 10 * time.Millisecond
	lastSuppression  = 250 * time.Millisecond
)

// outRecord is an entry's Interest on one upstream face.
type outRecord struct {
	face          int
	nonce         uint32
	hopLimit      byte // as it was sent, if the Interest has one
	sent, expires time.Duration
	nack          ndn.NackReason // 0 while it may be answered
}

// backOff reports whether an entry's Interest may be forwarded again. If so, the next must
// wait twice as long.
func (r *Router) backOff(e *entry) bool {
	interval := max(e.suppression, firstSuppression)
	if r.now-e.sent < interval {
		return false
	}
	e.suppression = min(2*interval, lastSuppression)
	return true
}

// awaitPrefix is await for a name outside the catalog.
func (r *Router) awaitPrefix(pending *entry, w *record, leg ndn.Leg, f *ndn.Frame, i *ndn.Interest) {
	faces := r.eligible(w, leg, i)
	if len(faces) == 0 {
		r.Count.NoRoute++
		r.nack(w, ndn.NackNoRoute, f.Packet)
		return
	}
	if faces = r.withinHopLimit(faces, i); len(faces) == 0 {
		r.Count.NoRoute++
		return
	}
	w.expires = r.now + lifetime(i)
	e := pending.joinable(leg, i)
	if e == nil {
		e = r.pit.add(r.request.Key, pending, i, w, faces[0], w.expires)
		e.chunk, e.leg, e.note = ndn.Chunk{}, leg, r.request.Note
	} else {
		r.Count.Aggregated++
		e.records = append(e.records, *w)
		r.pit.extend(e, w.expires)
	}
	r.spread(e, *w, faces, f, i)
}

// spread sends an Interest that has just arrived to those of the eligible faces whose turn it is.
func (r *Router) spread(e *entry, w record, faces []int, f *ndn.Frame, i *ndn.Interest) {
	if len(faces) == 0 {
		return
	}
	// Newcomers can keep an entry open for good.
	e.records = slices.DeleteFunc(e.records, func(w record) bool { return w.expires <= r.now })
	e.outs = slices.DeleteFunc(e.outs, func(o outRecord) bool { return o.expires <= r.now })

	due := !r.hopeful(e, &w) || r.backOff(e)
	if r.multicasts(i.Name) {
		for _, face := range faces {
			if due || e.lastSent(face) < 0 {
				r.sendOut(e, face, f, i)
			}
		}
	} else if due {
		r.sendOut(e, slices.MinFunc(faces, func(a, b int) int { return cmp.Compare(e.lastSent(a), e.lastSent(b)) }), f, i)
	}
}

// hopeful reports whether an entry is out on a face whose Data would reach a requester.
func (r *Router) hopeful(e *entry, w *record) bool {
	return slices.ContainsFunc(e.outs, func(o outRecord) bool {
		return o.nack == 0 && o.expires > r.now && !r.turnsBack(w, e.leg, o.face)
	})
}

// lastSent returns when the Interest that a face may still answer was sent, or -1.
func (e *entry) lastSent(face int) time.Duration {
	if o := e.out(face); o != nil {
		return o.sent
	}
	return -1
}

// out returns the record of the Interest that a face may still answer, or nil.
func (e *entry) out(face int) *outRecord {
	for n := range e.outs {
		if o := &e.outs[n]; o.face == face && o.nack == 0 {
			return o
		}
	}
	return nil
}

func (r *Router) sendOut(e *entry, face int, f *ndn.Frame, i *ndn.Interest) {
	o := outRecord{face: face, nonce: i.NonceValue(), sent: r.now, expires: r.now + lifetime(i)}
	if i.HopLimit != nil {
		o.hopLimit = i.HopLimit[0]
	}
	if earlier := e.out(face); earlier != nil {
		*earlier = o
	} else {
		e.outs = append(e.outs, o)
	}
	e.upstream = face
	r.forward(e, &ndn.Frame{Packet: f.Packet}, i)
}

// prefixRefused deals with a Nack, and reports whether it was for the entry. Each requester
// that is left without hope tries its next face, and after the last gets the Nack.
//
// NFD's best-route tries no other. But its routes are not, as ours, one to each
// registration: the nearest may lead back to the requester by another path.
func (r *Router) prefixRefused(e *entry, face int, f *ndn.Frame, i *ndn.Interest) bool {
	o := e.out(face)
	if o == nil || o.nonce != i.NonceValue() {
		return false
	}
	if o.nack = f.Nack; i.HopLimit != nil {
		i.HopLimit[0] = o.hopLimit
	}
	// The Interest's own requester is first. If it has looped, it must not wait for another's new try.
	nonce := o.nonce
	r.failOverPrefix(e, f, i, func(w *record) bool { return w.nonce == nonce })
	r.failOverPrefix(e, f, i, func(w *record) bool { return w.nonce != nonce })
	if len(e.records) == 0 {
		e.records = e.records[:1] // a spare entry has room for the next draft
		r.pit.remove(e)
	}
	return true
}

// failOverPrefix sends on, or else returns, the chosen requests that are left without hope.
func (r *Router) failOverPrefix(e *entry, f *ndn.Frame, i *ndn.Interest, chosen func(*record) bool) {
	for n := 0; n < len(e.records); n++ {
		w := &e.records[n]
		if !chosen(w) || w.expires <= r.now || r.hopeful(e, w) {
			continue
		}
		binary.BigEndian.PutUint32(i.Nonce, w.nonce)
		faces := r.withinHopLimit(r.eligible(w, e.leg, i), i)
		if next := slices.IndexFunc(faces, func(face int) bool { return !e.refusedBy(face, w) }); next >= 0 {
			r.sendOut(e, faces[next], f, i)
			continue
		}
		r.retire(e.key, w)
		r.nack(w, e.mildestNack(), f.Packet)
		e.records = slices.Delete(e.records, n, n+1)
		n--
	}
}

// refusedBy reports whether a face has returned an Interest that stood for a requester's.
// That it had seen another's nonce says nothing about this one.
func (e *entry) refusedBy(face int, w *record) bool {
	return slices.ContainsFunc(e.outs, func(o outRecord) bool {
		return o.face == face && o.nack != 0 && (o.nack != ndn.NackDuplicate || o.nonce == w.nonce)
	})
}

// mildestNack returns the least severe reason that an entry has been given.
func (e *entry) mildestNack() ndn.NackReason {
	mildest := ndn.NackUnspecified
	for _, o := range e.outs {
		if o.nack > ndn.NackUnspecified && (o.nack < mildest || mildest == ndn.NackUnspecified) {
			mildest = o.nack
		}
	}
	return mildest
}
