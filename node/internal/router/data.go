package router

import (
	"time"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// Data handles a Data packet that arrived on a face, and has the given key. It may edit the frame.
func (r *Router) Data(now time.Duration, face int, f *ndn.Frame, d *ndn.Data, key store.Key) {
	r.Tick(now)
	if f.Errand.From != 0 {
		r.unsolicited(face, f, d)
		return
	}
	e := r.satisfied(key, d.Name, f)
	if e == nil || r.multipath && r.late(key, f.Token) {
		r.Count.Unsolicited++
		return
	}
	// Few entries have siblings or match by prefix. Only then may the frame be needed again.
	for ; e != nil && (e.sibling != nil || r.pit.prefixes > 0); e = r.satisfied(key, d.Name, f) {
		frame := *f
		r.deliver(e, key, face, &frame, d)
	}
	if e != nil {
		r.deliver(e, key, face, f, d)
	}
}

// deliver closes an entry with its Data, which has the given key.
func (r *Router) deliver(e *entry, key store.Key, face int, f *ndn.Frame, d *ndn.Data) {
	r.pit.remove(e)
	first := &e.records[0]
	if f.Trip.Below == 0 {
		// A stock forwarder stripped the headers: it counts as the serving node.
		f.Trip = ndn.Trip{Hops: 1, Room: first.room + r.cache.Cap(), Path: first.hops, Below: 1}
		f.Note, f.Trace = e.note, first.trace
	}
	if !e.leg.Own && !f.NoCache {
		r.pass(e, key, face, f, d)
	}
	f.NoCache, f.FromApp = false, false
	if len(e.outs) > 0 && (e.asks.fresh && d.Freshness < deadNonceLifetime || r.multicasts(e.name)) {
		r.retireAll(e) // no cache would stop a late copy
	}
	f.Trip.Hops++
	f.Trip.Below++
	for n := range e.records {
		switch w := &e.records[n]; {
		case w.face == self:
			r.offer(face, f, d)
		case len(e.outs) > 0 && (w.expires <= r.now || r.turnsBack(w, e.leg, face)):
		case n == 0:
			f.Token, f.Leg = w.pitToken(), w.leg
			r.ports.Send(w.face, f)
		default:
			// For placement, a request that joined was served here. Its hops and its
			// Server are still those of the Data's true source.
			r.answer(w, r.joinedNote(key, d.Name, w), ndn.Aggregated, f.Trip.Server, f.Trip.Hops, f.Packet)
		}
	}
}

// joinedNote returns the Note for the Data of a request that joined another.
func (r *Router) joinedNote(key store.Key, name ndn.Name, w *record) ndn.Note {
	if r.joined == nil || w.leg.Own {
		return w.note
	}
	r.describe(&r.request, key, name, w)
	r.joined(&r.request)
	return r.request.Note
}

// pass shows the strategy Data that answers an entry, and stores it if told to.
func (r *Router) pass(e *entry, key store.Key, face int, f *ndn.Frame, d *ndn.Data) {
	first, v := &e.records[0], &r.delivery
	if !r.multipath && e.chunk.Object != 0 && !e.asks.prefix {
		r.describeChunk(&v.Request, key, e.chunk, r.fib.Routes[e.chunk.Producer], first)
	} else {
		r.describe(&v.Request, key, d.Name, first)
		if r.hasChoice(e.chunk, e.leg) || len(e.outs) > 0 {
			v.Upstream = face
		}
	}
	r.reseed(^uint64(first.nonce))
	r.describeItem(f, d)
	v.Note = f.Note
	v.Target = e.leg.Target
	v.Source, v.From, v.Path, v.Below, v.Joined = f.Trip.Source, face, f.Trip.Path, f.Trip.Below, len(e.records)-1
	v.FirstCache = v.Below == 1 || f.Trip.Room == first.room+r.cache.Cap()
	if r.strategy.Keep(v) && r.keep(r.Count.AtHop(v.Hop)) {
		// The room from the serving node down to here, over that of the whole path.
		if below, all := first.room, f.Trip.Room; all > below {
			r.Count.Fairness += float64(all-below) / float64(all)
		}
	} else if r.freshness > 0 || first.foreign {
		r.renew()
	}
	f.Note = v.Note
}
