package router

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"time"

	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// suppression is the part of an Interest's lifetime for which one forwarding
// holds back our consumers' retransmissions. They retransmit after half the lifetime.
const suppression = 4

// Interest handles an Interest that arrived on a face. It may edit the frame.
func (r *Router) Interest(now time.Duration, face int, f *ndn.Frame, p *simframe.Parsed) {
	r.Tick(now)
	i, key := &p.Interest, store.Key(p.Key)
	w := r.pit.draft()
	w.face, w.nonce, w.tokenSize = face, i.NonceValue(), copy(w.token[:], f.Token)
	w.hops, w.room, w.trace = max(f.Trip.Hops, 1), f.Trip.Room, f.Trace.With(r.facts.ID)
	w.note = f.Note
	w.leg, w.renewed = f.Leg, false
	w.foreign = !p.IsChunk || p.Chunk.Producer >= len(r.fib.Routes)
	pending := r.pit.find(key)
	if pending != nil && r.repeated(pending, w, f, i) {
		return
	}
	if (r.multipath || w.foreign) && r.handled(key, w) {
		r.nack(w, ndn.NackDuplicate, f.Packet)
		return
	}

	if !r.multipath && !w.foreign {
		r.describeChunk(&r.request, key, p.Chunk, r.fib.Routes[p.Chunk.Producer], w)
	} else {
		r.describe(&r.request, key, i.Name, w)
	}
	r.request.Joins = pending != nil && pending.joinable(f.Leg, i) != nil
	switch {
	case f.Leg.Own:
		if r.serveOwn(w, key, i) {
			return
		}
	case r.strategy.Search(&r.request) && r.serve(w, i):
		r.strategy.Hit(&r.request)
		return
	default:
		r.strategy.Miss(&r.request)
		if w.foreign && !r.steerable(w, i) {
			r.request.Target = strategy.Origin
		}
		if r.request.Target == strategy.Hold && r.holdBack(pending, w, f, i) {
			return
		}
	}
	if leg, goesOn := r.nextLeg(f.Leg, r.request.Target); goesOn {
		r.await(pending, w, leg, f, i)
	} else {
		r.nack(w, ndn.NackNoRoute, f.Packet)
	}
}

// describe fills in a request as the strategy sees it.
func (r *Router) describe(request *strategy.Request, key store.Key, name ndn.Name, w *record) {
	chunk, route := r.route(name)
	if r.hasChoice(chunk, ndn.Leg{}) {
		if face := r.nextHop(chunk, w.nonce, nil); face >= 0 {
			route.Face = face
		}
	}
	r.describeChunk(request, key, chunk, route, w)
}

// describeChunk sets every field in place: a literal would be built on the stack and copied.
func (r *Router) describeChunk(request *strategy.Request, key store.Key, chunk ndn.Chunk, route port.Route, w *record) {
	request.Chunk, request.Key, request.Now = chunk, key, r.policyTime()
	request.Face, request.Hop, request.Upstream, request.Origin = w.face, w.hops, route.Face, route.Hops
	request.Room, request.Joins = w.room, false
	request.Note, request.Target, request.Steps = w.note, w.leg.Target, w.leg.Step
	if request.Arrived = w.leg.Target == r.facts.ID; request.Arrived {
		request.Target = strategy.Back
	}
	r.reseed(uint64(w.nonce))
}

// nextLeg returns the leg on which a request goes on, unless it goes back. A target
// that it cannot be sent to counts as none.
func (r *Router) nextLeg(came ndn.Leg, target int) (ndn.Leg, bool) {
	if target > 0 && r.faceTo(target) < 0 {
		target = strategy.Back
	} else if target > 0 && target != came.Target && came.Step >= r.maxSteps {
		r.reached("steps", r.maxSteps)
		target = strategy.Back
	}
	switch {
	case target == came.Target:
		return came, true
	case target < 0:
		return came, came.Target == strategy.Origin
	}
	return ndn.Leg{Step: came.Step + 1, Target: target, Own: came.Own}, true
}

// repeated deals with an Interest that is not a new request for a pending name,
// and reports whether it was one such.
func (r *Router) repeated(pending *entry, w *record, f *ndn.Frame, i *ndn.Interest) bool {
	if !bytes.Equal(pending.name, i.Name) {
		// Two names share a hash. The second must ask again later.
		r.nack(w, ndn.NackCongestion, f.Packet)
		return true
	}
	for e := pending; e != nil; e = e.sibling {
		for n := range e.records {
			switch seen := &e.records[n]; {
			case seen.leg != w.leg || e.asks != asksOf(i):
			case seen.face == w.face && bytes.Equal(seen.pitToken(), w.pitToken()):
				if w.foreign && e.hasCopy(w) {
					continue // such names can loop back through a face that is waiting
				}
				r.retransmitted(e, seen, w.nonce, f, i)
				return true
			case seen.face != w.face && seen.nonce == w.nonce:
				r.Count.Loops++
				r.nack(w, ndn.NackDuplicate, f.Packet)
				return true
			}
		}
	}
	return false
}

// retransmitted deals with an Interest from a requester that is already waiting.
func (r *Router) retransmitted(e *entry, w *record, nonce uint32, f *ndn.Frame, i *ndn.Interest) {
	if w.foreign && w.nonce != nonce {
		r.retire(e.key, w) // that Interest may still be on its way round a loop
	}
	w.nonce, w.expires = nonce, r.now+lifetime(i)
	r.pit.extend(e, w.expires)
	switch {
	case len(e.outs) > 0:
		r.spread(e, *w, r.withinHopLimit(r.eligible(w, e.leg, i), i), f, i)
	case exhausted(i):
	case w.foreign || f.FromApp:
		if r.backOff(e) {
			r.retry(e, f, i)
		}
	case r.now-e.sent >= lifetime(i)/suppression:
		r.retry(e, f, i)
	}
}

// retry forwards a retransmission, by the way that is now best.
func (r *Router) retry(e *entry, f *ndn.Frame, i *ndn.Interest) {
	_, route := r.route(i.Name)
	if e.leg.Target != strategy.Origin {
		route.Face = r.faceTo(e.leg.Target)
	} else if r.hasChoice(e.chunk, e.leg) {
		route.Face = r.nextHop(e.chunk, i.NonceValue(), nil)
	}
	if route.Face < 0 {
		r.giveUp(e, ndn.NackNoRoute, f, i)
		return
	}
	e.upstream = route.Face
	r.forward(e, f, i)
}

// serve answers from the store, if it has the chunk.
func (r *Router) serve(w *record, i *ndn.Interest) bool {
	atHop := r.Count.AtHop(w.hops)
	r.Count.Lookups++
	atHop.Lookups++
	item := r.find(r.request.Key, i)
	if item == nil {
		return false
	}
	r.request.Key = item.Key // another, if the request was for a prefix
	r.Count.Hits++
	atHop.Hits++
	r.answer(w, r.request.Note, ndn.Cache, r.ports.Server, 1, item.Wire)
	return true
}

// serveOwn is serve for a router's own request. That is not demand: no strategy or counter sees it.
func (r *Router) serveOwn(w *record, key store.Key, i *ndn.Interest) bool {
	item := r.cache.Peek(key)
	if item == nil || !bytes.Equal(item.Name, i.Name) || r.stale(item) {
		return false
	}
	r.answer(w, w.note, ndn.Cache, r.ports.Server, 1, item.Wire)
	return true
}

// answer sends Data as its serving node, as far as placement goes.
func (r *Router) answer(w *record, note ndn.Note, source ndn.Source, server uint32, hops int, data []byte) {
	var f ndn.Frame
	port.Answer(&f.Trip, w.hops, w.room, source)
	f.Trip.Server = server
	f.Token, f.Trip.Hops, f.Note, f.Leg, f.Trace, f.Packet = w.pitToken(), hops, note, w.leg, w.trace, data
	r.ports.Send(w.face, &f)
}

// await has the request in hand wait for Data from a leg: in an entry that is
// there, or in a new one, which is forwarded.
func (r *Router) await(pending *entry, w *record, leg ndn.Leg, f *ndn.Frame, i *ndn.Interest) {
	if w.foreign && leg.Target == strategy.Origin {
		r.awaitPrefix(pending, w, leg, f, i)
		return
	}
	upstream := r.request.Upstream
	if upstream >= 0 && leg.Target != strategy.Origin {
		upstream = r.faceTo(leg.Target)
	} else if r.hasChoice(r.request.Chunk, leg) && upstream >= 0 && r.ports.Down[upstream] {
		upstream = -1 // and so are all the other next hops
	}
	if e := pending.joinable(leg, i); e != nil {
		if !leg.Own {
			r.Count.Aggregated++
		}
		w.onward = r.request.Note
		e.records = append(e.records, *w)
		r.pit.extend(e, r.now+lifetime(i))
		// If nobody retransmits, newcomers would keep a lost Interest's entry alive for good.
		if r.now-e.sent >= lifetime(i)/2 && upstream >= 0 && !exhausted(i) {
			e.upstream = upstream
			r.forward(e, f, i)
		}
		return
	}
	if upstream < 0 || exhausted(i) {
		if r.Count.NoRoute++; upstream < 0 {
			r.nack(w, ndn.NackNoRoute, f.Packet)
		}
		return
	}
	e := r.pit.add(r.request.Key, pending, i, w, upstream, r.now+lifetime(i))
	e.chunk, e.leg, e.note = r.request.Chunk, leg, r.request.Note
	binary.BigEndian.PutUint32(e.token[:], w.nonce)
	r.forward(e, f, i)
}

func lifetime(i *ndn.Interest) time.Duration { return cmp.Or(i.Lifetime, ndn.DefaultLifetime) }

// exhausted reports whether an Interest, whose HopLimit counts this router, may cross no more links.
func exhausted(i *ndn.Interest) bool { return i.HopLimit != nil && i.HopLimit[0] == 0 }

// forward sends an Interest upstream, in the frame that it came in. Its headers are those
// of the entry's first request even when another's retransmission caused it, since the
// Data's headers will go to that first request.
func (r *Router) forward(e *entry, f *ndn.Frame, i *ndn.Interest) {
	e.nonce, e.sent = i.NonceValue(), r.now
	first, packet := &e.records[0], f.Packet
	fromApp := f.FromApp
	*f = ndn.Frame{}
	f.Trip.Hops, f.Trip.Room, f.Trace, f.Packet = first.hops+1, first.room+r.cache.Cap(), first.trace, packet
	f.Note = e.note
	f.Leg, f.FromApp = e.leg, fromApp
	if r.hasChoice(e.chunk, e.leg) {
		r.sendOnward(e, f)
	} else {
		r.ports.Send(e.upstream, f)
	}
}
