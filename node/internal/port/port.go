// Package port is a node's link layer: it encodes and counts the frames that the
// node sends, and splits and joins those that are too large for a link.
package port

import (
	"slices"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/ndn"
)

// Output takes an encoded frame for a face. The bytes are valid until it returns.
type Output func(face int, frame []byte)

// Layout describes a node's faces: first its links, then places for applications.
type Layout struct {
	Faces int   // links
	Apps  int   `json:",omitempty"`
	MTU   int   // 0 for no limit
	Stock []int `json:",omitempty"` // links to other people's programs
}

// Ports is a node's way out.
type Ports struct {
	Faces []tally.Face
	Down  []bool // by face
	// Server is the Trip.Server of the Data that the node serves.
	Server uint32

	layout   Layout
	largest  int // frame
	out      Output
	direct   direct
	muted    bool
	scratch  []byte
	sequence uint64
	partials []partial
}

// New returns a node's ports.
func New(l Layout, out Output) Ports {
	const ipAndUDP = 28
	return Ports{Faces: make([]tally.Face, l.Faces+l.Apps), Down: make([]bool, l.Faces+l.Apps), layout: l, largest: l.MTU - ipAndUDP, out: out}
}

// Links returns the counts of the faces that are links.
func (p *Ports) Links() []tally.Face { return slices.Clone(p.Faces[:p.layout.Faces]) }

// IsApp reports whether a face is an application's.
func (p *Ports) IsApp(face int) bool { return face >= p.layout.Faces }

// Send sends a frame on a face. A node may send the frame that it is handling, with other
// headers but the same packet, and must not edit it after that.
func (p *Ports) Send(face int, f *ndn.Frame) {
	if p.IsApp(face) || slices.Contains(p.layout.Stock, face) {
		// Our headers mean nothing to others, and NDNd's forwarder takes a Nack for an Interest.
		if f.Nack != 0 && !p.IsApp(face) {
			return
		}
		f = &ndn.Frame{Token: f.Token, Nack: f.Nack, Packet: f.Packet}
	}
	count, own := &p.Faces[face], false
	switch {
	case f.Errand.From != 0 && f.Errand.To == 0, (f.Leg.Target != 0 || f.Leg.Own) && ndn.IsInterest(f.Packet):
		// A strategy's message, or a request that it steered, returned or made.
		count.Control++
		if own = f.Errand.From != 0 || f.Leg.Own || f.Nack != 0; !own {
			count.Steered++
		}
	case f.Nack != 0:
		count.Nacks++
	case ndn.IsInterest(f.Packet):
		count.Interests++
	default:
		count.Data++
	}
	headers := 0
	if f.Note != (ndn.Note{}) {
		headers = f.Note.Size()
		count.NoteBytes += int64(headers)
	}
	if own {
		before := count.Bytes
		p.dispatch(face, f)
		count.ControlBytes += count.Bytes - before
		return
	}
	if f.Leg != (ndn.Leg{}) || f.Errand.From != 0 {
		headers += f.RoutingSize()
	}
	count.ControlBytes += int64(headers)
	p.dispatch(face, f)
}

func (p *Ports) dispatch(face int, f *ndn.Frame) {
	switch {
	case p.muted:
	case p.Bypassed():
		p.sendDirect(face, f)
	default:
		p.encode(face, f)
	}
}

func (p *Ports) encode(face int, f *ndn.Frame) {
	switch p.scratch = f.Append(p.scratch[:0]); {
	case p.IsApp(face) && len(f.Token) == 0 && f.Nack == 0:
		p.transmit(face, p.scratch[len(p.scratch)-len(f.Packet):])
	case p.IsApp(face) || p.largest < 0 || len(p.scratch) <= p.largest:
		p.transmit(face, p.scratch)
	default:
		p.sendInFragments(face, f)
	}
}

func (p *Ports) transmit(face int, wire []byte) {
	if p.admit(face, len(wire)) {
		p.out(face, wire)
	}
}

// admit counts a frame's bytes, and reports whether its link is up.
func (p *Ports) admit(face, size int) bool {
	if p.Faces[face].Bytes += int64(size); p.Down[face] {
		p.Faces[face].Cut++
	}
	return !p.Down[face]
}

// Route is the way to one producer.
type Route struct {
	Face int // -1 if there is no way
	Hops int
}

// Answer sets the Trip of the frame in which a node serves an Interest that arrived with
// so many hops and so much room.
func Answer(t *ndn.Trip, hops, room int, source ndn.Source) {
	t.Hops, t.Room, t.Source, t.Path, t.Below = 1, room, source, max(hops-1, 0), 1
}
