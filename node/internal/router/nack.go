package router

import (
	"encoding/binary"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// Nack handles an Interest that upstream returned.
func (r *Router) Nack(now time.Duration, face int, f *ndn.Frame, i *ndn.Interest) {
	r.Tick(now)
	for e := r.pit.find(store.Key(i.Name.Hash())); e != nil; e = e.sibling {
		switch {
		case !e.awaits(f) || e.asks != asksOf(i):
		case len(e.outs) > 0:
			if r.prefixRefused(e, face, f, i) {
				return
			}
		case r.waitsOn(e, face) && e.nonce == i.NonceValue():
			r.refused(e, face, f, i)
			return
		}
	}
	r.Count.Unsolicited++
}

// refused deals with an entry whose Interest has come back in a Nack.
func (r *Router) refused(e *entry, face int, f *ndn.Frame, i *ndn.Interest) {
	if r.hasChoice(e.chunk, e.leg) {
		r.failOver(e, face, f.Nack, f, i)
	} else {
		r.giveUp(e, f.Nack, f, i)
	}
}

// giveUp closes an entry that will get no Data. A request that this router steered
// away from the origin goes there now; the others are returned.
func (r *Router) giveUp(e *entry, reason ndn.NackReason, f *ndn.Frame, i *ndn.Interest) {
	r.pit.remove(e)
	key, leg, note := e.key, e.leg, e.note
	r.returned = append(r.returned[:0], e.records...) // the entry may be reused meanwhile
	for n := range r.returned {
		w := &r.returned[n]
		binary.BigEndian.PutUint32(i.Nonce, w.nonce)
		if leg.Target != strategy.Origin {
			r.describe(&r.request, key, i.Name, w)
			if r.request.Target = leg.Target; n == 0 {
				r.request.Note = note
			}
			r.strategy.Bounced(&r.request)
		}
		if leg.Target != strategy.Origin && w.leg.Target == strategy.Origin {
			// In a frame of its own, since the packet is edited again for the next request.
			r.await(r.pit.find(key), w, ndn.Leg{Step: leg.Step + 1, Own: leg.Own}, &ndn.Frame{Packet: f.Packet}, i)
		} else {
			r.nack(w, reason, f.Packet)
		}
	}
}

func (r *Router) nack(w *record, reason ndn.NackReason, interest []byte) {
	if w.face != self {
		r.ports.Send(w.face, &ndn.Frame{Token: w.pitToken(), Nack: reason, Leg: w.leg, Packet: interest})
	}
}
