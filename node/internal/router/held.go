package router

import (
	"encoding/binary"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// A request that its strategy holds waits in a PIT entry that was never forwarded. The
// entry's expiry ends the wait, and so does a retransmission, as for a target that
// cannot be reached.
var heldLeg = ndn.Leg{Target: strategy.Hold}

// resumer is a strategy that may hold requests.
type resumer interface{ Resume(r *strategy.Request) }

// holdBack has the request in hand wait, and reports whether its strategy can end that.
func (r *Router) holdBack(pending *entry, w *record, f *ndn.Frame, i *ndn.Interest) bool {
	if _, ok := r.strategy.(resumer); !ok {
		return false
	}
	if e := pending.joinable(heldLeg, i); e != nil {
		e.records = append(e.records, *w)
		return true
	}
	e := r.pit.add(r.request.Key, pending, i, w, self, r.now+r.request.Wait)
	e.chunk, e.leg, e.note, e.sent = r.request.Chunk, heldLeg, r.request.Note, r.now
	e.interest = append(e.interest[:0], f.Packet...)
	return true
}

// release sends the requests of a held entry to where the strategy now says.
func (r *Router) release(e *entry) {
	r.pit.remove(e)
	key, packet := e.key, e.interest
	r.returned = append(r.returned[:0], e.records...) // the entry may be reused meanwhile
	var i ndn.Interest
	_ = i.Decode(packet) // it was read when it arrived
	i.CutDigest()
	r.describe(&r.request, key, i.Name, &r.returned[0])
	r.strategy.(resumer).Resume(&r.request)
	target := r.request.Target
	for n := range r.returned {
		w := &r.returned[n]
		binary.BigEndian.PutUint32(i.Nonce, w.nonce)
		r.describe(&r.request, key, i.Name, w)
		leg, goesOn := r.nextLeg(w.leg, target)
		switch item := r.cache.Peek(key); {
		case item != nil && !r.stale(item) && r.serve(w, &i): // the chunk came while it waited
			r.strategy.Hit(&r.request)
		case goesOn:
			r.await(r.pit.find(key), w, leg, &ndn.Frame{Packet: packet}, &i)
		default:
			r.nack(w, ndn.NackNoRoute, packet)
		}
	}
}

func (v networkView) Release(key store.Key) {
	for e := v.r.pit.find(key).on(heldLeg); e != nil; e = v.r.pit.find(key).on(heldLeg) {
		v.r.release(e)
	}
}
