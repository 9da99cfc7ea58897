// Package simframe is a frame on a simulated link. It is not encoded, and Data of the
// catalog travels as its name alone.
package simframe

import (
	"strings"

	"github.com/cachenet/cachenet/node/ndn"
)

// Frame is one frame. It owns its bytes, and reuses their room when it is set again.
type Frame struct {
	ndn.Frame
	Encoded bool // Packet is the whole frame, as on the wire
	Parsed  Parsed

	token [ndn.MaxToken]byte
}

// Link takes a frame of so many bytes on the wire for a face. It returns the Frame to
// set, or nil if the frame is lost. If the frame is forwarded, that is the Frame which
// the node is handling.
type Link func(face, size int, forwarded bool) *Frame

// Set makes p a whole frame. It goes field by field and keeps no pointer of
// f's, so that senders' frames can stay on the stack.
func (p *Frame) Set(f *ndn.Frame) {
	p.Encoded, p.Parsed.done, p.Packet = false, false, append(p.Packet[:0], f.Packet...)
	p.SetToken(f.Token)
	p.Nack, p.Trip, p.Leg, p.Errand = f.Nack, f.Trip, f.Leg, f.Errand
	p.Note.Pick, p.Note.Score = f.Note.Pick, f.Note.Score
	p.Note.List, p.Trace = ndn.List(strings.Clone(string(f.Note.List))), ndn.Trace(strings.Clone(string(f.Trace)))
}

// SetToken gives p its own copy of a PIT token.
func (p *Frame) SetToken(token []byte) {
	if p.Token = nil; len(token) > 0 {
		p.Token = p.token[:copy(p.token[:], token)]
	}
}

// SetEncoded makes p a frame as it is on the wire.
func (p *Frame) SetEncoded(wire []byte) { p.Encoded, p.Packet = true, append(p.Packet[:0], wire...) }
