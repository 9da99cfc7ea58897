package router

import (
	"encoding/binary"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// messageName is /cachenet/strategy.
var messageName = ndn.Name("\x08\x08cachenet\x08\x08strategy")

// unsolicited handles Data that a strategy sent unasked.
func (r *Router) unsolicited(face int, f *ndn.Frame, d *ndn.Data) {
	switch to := f.Errand.To; {
	case to == r.facts.ID:
		r.offer(face, f, d)
	case to != 0:
		r.push(f.Errand, f.Packet)
	case f.Errand.Reach <= 1 || r.facts.Atlas.Knows(f.Errand.From):
		hops := 1
		if f.Errand.Reach > 1 {
			hops = r.facts.Atlas.Hops(f.Errand.From, r.facts.ID)
		}
		if hops < f.Errand.Reach {
			r.flood(f.Errand, f.Packet)
		}
		r.strategy.Hear(&strategy.Message{From: f.Errand.From, Hops: hops, Face: face, Body: d.Content})
	}
}

// offer shows the strategy a chunk that was pushed or fetched.
func (r *Router) offer(face int, f *ndn.Frame, d *ndn.Data) {
	r.delivery = strategy.Delivery{From: face}
	r.describe(&r.delivery.Request, store.Key(d.Name.Hash()), d.Name, &record{face: face})
	if r.delivery.Upstream < 0 {
		r.Count.Unsolicited++
		return
	}
	r.describeItem(f, d)
	r.cascade = f.Errand.Reach + 1
	if r.strategy.Offered(&r.delivery) {
		r.keep(&r.Count.Offered)
	} else if r.freshness > 0 {
		r.renew()
	}
	r.cascade = 0
}

func (r *Router) push(header ndn.Errand, data []byte) {
	if face := r.faceTo(header.To); face >= 0 {
		r.ports.Send(face, &ndn.Frame{Trip: ndn.Trip{Hops: 1}, Errand: header, Packet: data})
	}
}

// flood passes a message down the tree of shortest paths from its sender, so that
// each router gets it once.
func (r *Router) flood(header ndn.Errand, data []byte) {
	for face, f := range r.facts.Faces {
		if f.Peer != 0 && (header.From == r.facts.ID || r.facts.Atlas.Parent(header.From, f.Peer) == r.facts.ID) {
			r.ports.Send(face, &ndn.Frame{Trip: ndn.Trip{Hops: 1}, Errand: header, Packet: data})
		}
	}
}

// networkView is the other routers as the strategy reaches them.
type networkView struct{ r *Router }

func (v networkView) Flood(hops int, body []byte) {
	v.r.flood(ndn.Errand{From: v.r.facts.ID, Reach: hops}, v.message(body))
}

func (v networkView) Tell(face int, body []byte) {
	v.r.ports.Send(face, &ndn.Frame{Trip: ndn.Trip{Hops: 1}, Errand: ndn.Errand{From: v.r.facts.ID, Reach: 1}, Packet: v.message(body)})
}

// message returns a packet that is valid until the next.
func (v networkView) message(body []byte) []byte {
	message := ndn.Data{Name: messageName, Content: body}
	v.r.scratch = message.Append(v.r.scratch[:0])
	return v.r.scratch
}

func (v networkView) Push(to int, item *store.Item) {
	if scoped(item.Name) {
		return
	}
	if v.r.stale(item) {
		return // it would arrive as a fresh one
	}
	if v.r.cascade < v.r.maxCascade {
		v.r.push(ndn.Errand{From: v.r.facts.ID, To: to, Reach: v.r.cascade}, item.Wire)
	} else {
		v.r.reached("cascade", v.r.maxCascade)
	}
}

func (v networkView) Fetch(chunk ndn.Chunk) { v.FetchFrom(strategy.Origin, chunk) }

// FetchFrom borrows the request in hand, so it is for the Tick hook alone.
func (v networkView) FetchFrom(router int, chunk ndn.Chunk) {
	r := v.r
	w := record{face: self, nonce: uint32(r.rng.Uint64()), leg: ndn.Leg{Own: true}}
	i := ndn.Interest{Name: chunk.AppendName(nil), Nonce: binary.BigEndian.AppendUint32(nil, w.nonce)}
	key := store.Key(i.Name.Hash())
	f := ndn.Frame{Packet: i.Append(nil)}
	if pending := r.pit.find(key); pending == nil || !r.repeated(pending, &w, &f, &i) {
		r.describe(&r.request, key, i.Name, &w)
		leg, _ := r.nextLeg(w.leg, router)
		r.await(pending, &w, leg, &f, &i)
	}
}

func (v networkView) Every(period time.Duration) {
	v.r.period, v.r.nextTick = period, v.r.policyTime()+time.Duration(v.r.rng.Uint64()%uint64(period))
}

func (v networkView) Way(to int) int { return v.r.faceTo(to) }

func (v networkView) Upstream(item *store.Item) int {
	chunk, route := v.r.route(item.Name)
	if v.r.hasChoice(chunk, ndn.Leg{}) {
		return v.r.nextHop(chunk, 0, nil)
	}
	return route.Face
}
