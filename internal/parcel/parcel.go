// Package parcel is a frame on a simulated link. It is not encoded, and Data of the
// catalog travels as its name alone.
package parcel

import (
	"strings"

	"github.com/cachenet/cachenet/node/ndn"
)

// Parcel is one frame. It owns its bytes, and reuses their room when it is set again.
type Parcel struct {
	ndn.Frame
	Encoded bool // Packet is the whole frame, as on the wire

	bytes []byte
}

// Link takes a frame of so many bytes on the wire for a face. It returns the parcel to
// set, or nil if the frame is lost.
type Link func(face, size int) *Parcel

// Set makes the parcel a whole frame. It goes field by field and keeps no pointer of
// f's, so that senders' frames can stay on the stack.
func (p *Parcel) Set(f *ndn.Frame) {
	p.bytes = append(p.bytes[:0], f.Packet...)
	if p.Token = nil; len(f.Token) > 0 {
		p.bytes = append(p.bytes, f.Token...)
		p.Token = p.bytes[len(f.Packet):]
	}
	p.Encoded, p.Packet = false, p.bytes[:len(f.Packet)]
	p.Nack, p.Trip, p.Leg, p.Errand = f.Nack, f.Trip, f.Leg, f.Errand
	p.Note.Pick, p.Note.Score = f.Note.Pick, f.Note.Score
	p.Note.List, p.Trace = ndn.List(strings.Clone(string(f.Note.List))), ndn.Trace(strings.Clone(string(f.Trace)))
}

// SetEncoded makes the parcel a frame as it is on the wire.
func (p *Parcel) SetEncoded(wire []byte) {
	p.bytes = append(p.bytes[:0], wire...)
	p.Encoded, p.Packet = true, p.bytes
}
