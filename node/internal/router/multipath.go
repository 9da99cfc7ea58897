package router

import (
	"bytes"
	"encoding/binary"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// Forwarding is how a router uses its next hops towards a producer.
type Forwarding string

// The kinds of forwarding, as experiment files spell them. The empty one is BestRoute.
const (
	BestRoute Forwarding = "best-route"
	ECMP      Forwarding = "ecmp"
	Random    Forwarding = "random"
	Multicast Forwarding = "multicast"
)

// Multipath reports whether routers need NextHops.
func (f Forwarding) Multipath() bool { return f != "" && f != BestRoute }

// NextHops is the faces whose neighbours are nearer to one producer, and so lead to no loop.
type NextHops struct {
	Faces []int
	Equal int // so many of the first are on paths of the least cost
}

// attempt is how far an entry's Interest has got with its next hops.
type attempt struct {
	waiting   []int // the faces that have it
	refused   []int // those that have returned it
	duplicate bool  // one of them had seen its nonce
}

// hasChoice reports whether a request follows NextHops. The others have one way: those
// that are steered to a router. Applications' prefixes have rules of their own.
func (r *Router) hasChoice(chunk ndn.Chunk, leg ndn.Leg) bool {
	return r.multipath && chunk.Object != 0 && leg.Target == strategy.Origin
}

// nextHop picks a next hop that is up and has not refused, or returns -1.
//
// It takes the highest random weight, so that a dead link moves only its own share. The
// weights have a seed for each router. With a common one, the names that a router gets
// from below would all have made the same choice, and would all leave by one face.
func (r *Router) nextHop(chunk ndn.Chunk, nonce uint32, refused []int) int {
	next := &r.fib.NextHops[chunk.Producer]
	draw, preferred := uint64(nonce), len(next.Faces)
	if r.parts.Forwarding == ECMP {
		draw, preferred = chunk.Object, next.Equal
	}
	draw = seed.Mix(r.parts.ForwardingSeed ^ draw)
	best, highest := -1, uint64(0)
	for n, face := range next.Faces {
		if n == preferred && best >= 0 {
			break
		}
		if weight := seed.Mix(draw + uint64(face)); weight >= highest && !r.ports.Down[face] && !slices.Contains(refused, face) {
			best, highest = face, weight
		}
	}
	return best
}

// sendOnward sends an entry's Interest to its chosen next hop or, under multicast, to all.
func (r *Router) sendOnward(e *entry, f *ndn.Frame) {
	e.attempt = attempt{waiting: e.waiting[:0], refused: e.refused[:0]}
	if r.parts.Forwarding != Multicast {
		e.waiting = append(e.waiting, e.upstream)
		r.ports.Send(e.upstream, f)
		return
	}
	// The first copy wins where delays tie, so it must not always be on the same face.
	faces := r.fib.NextHops[e.chunk.Producer].Faces
	first := slices.Index(faces, e.upstream)
	for n := range faces {
		if face := faces[(first+n)%len(faces)]; !r.ports.Down[face] {
			frame := *f
			frame.Token, e.waiting = e.token[:], append(e.waiting, face)
			r.ports.Send(face, &frame)
		}
	}
}

// late reports whether Data answers a copy of a request that another copy's Data has
// satisfied. Its headers describe that request's path, and would mislead a later one.
func (r *Router) late(key store.Key, token []byte) bool {
	if len(token) == 0 {
		return false
	}
	for e := r.pit.find(key); e != nil; e = e.sibling {
		if bytes.Equal(e.token[:], token) {
			return false
		}
	}
	return true
}

// handled reports whether a request has been here before, by another path.
func (r *Router) handled(key store.Key, w *record) bool {
	if r.nonces.has(key, w, r.now) {
		r.Count.Loops++
		return true
	}
	if r.parts.Forwarding == Multicast && !w.foreign {
		r.nonces.add(key, w, eventq.Never)
	}
	return false
}

// failOver deals with an Interest that a next hop has returned. Once none has it any more,
// another gets it, and after the last it goes back for the router below to do likewise.
func (r *Router) failOver(e *entry, face int, reason ndn.NackReason, f *ndn.Frame, i *ndn.Interest) {
	e.waiting = slices.DeleteFunc(e.waiting, func(other int) bool { return other == face })
	e.refused, e.duplicate = append(e.refused, face), e.duplicate || reason == ndn.NackDuplicate
	if len(e.waiting) > 0 {
		return
	}
	if next := r.nextHop(e.chunk, e.nonce, e.refused); next >= 0 && r.parts.Forwarding != Multicast && !exhausted(i) {
		refused, duplicate := e.refused, e.duplicate
		e.upstream = next
		r.forward(e, f, i)
		e.refused, e.duplicate = refused, duplicate
		return
	}
	if e.duplicate {
		r.forwardNextRequest(e, f, i)
		return
	}
	for n := range e.records {
		r.nonces.add(e.key, &e.records[n], eventq.Never)
	}
	r.giveUp(e, reason, f, i)
}

// forwardNextRequest returns the request that was found to be a duplicate. That says nothing
// about those which joined it, so the first of them goes upstream in its place.
//
// The consumer's first router is on every path, so there the request's other copy must have
// been lost with a link. It gets one more try, with a new nonce.
func (r *Router) forwardNextRequest(e *entry, f *ndn.Frame, i *ndn.Interest) {
	e.records[0].onward = e.note
	left := e.records[:0]
	for n := range e.records {
		switch w := &e.records[n]; {
		case w.nonce != e.nonce:
			left = append(left, *w)
		case w.hops == 1 && !w.renewed:
			w.nonce, w.renewed = uint32(seed.Mix(uint64(w.nonce))), true
			left = append(left, *w)
		default:
			r.nonces.add(e.key, w, eventq.Never)
			r.nack(w, ndn.NackDuplicate, f.Packet)
		}
	}
	if len(left) == 0 {
		r.pit.remove(e)
		return
	}
	e.records, e.note = left, left[0].onward
	binary.BigEndian.PutUint32(i.Nonce, left[0].nonce)
	if exhausted(i) {
		r.giveUp(e, ndn.NackNoRoute, f, i)
	} else {
		r.retry(e, f, i)
	}
}

// LinkDown treats the Interests that wait on a face as if it had returned them, under multipath
// forwarding. The face must be down already.
func (r *Router) LinkDown(now time.Duration, face int) {
	if !r.multipath {
		return
	}
	r.Tick(now)
	var stranded []*entry // first, since handling them reorders the PIT
	for e := r.pit.oldest; e != nil; e = e.newer {
		if e.chunk.Object != 0 && r.waitsOn(e, face) {
			stranded = append(stranded, e)
		}
	}
	for _, e := range stranded {
		i := ndn.Interest{
			Name: e.name, Digest: e.asks.digest, CanBePrefix: e.asks.prefix, MustBeFresh: e.asks.fresh,
			Nonce: binary.BigEndian.AppendUint32(nil, e.nonce), Lifetime: max(e.expires-now, time.Millisecond),
		}
		// Decoding ties the fields to the packet, in which the nonce is edited.
		if f := (ndn.Frame{Nack: ndn.NackNoRoute, Packet: i.Append(nil)}); i.Decode(f.Packet) == nil {
			i.CutDigest()
			r.refused(e, face, &f, &i)
		}
	}
}

// waitsOn reports whether an entry's Interest is out on a face.
func (r *Router) waitsOn(e *entry, face int) bool {
	if r.hasChoice(e.chunk, e.leg) {
		return slices.Contains(e.waiting, face)
	}
	return e.upstream == face
}
