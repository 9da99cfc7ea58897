package port

import (
	"math"

	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/node/internal/catalog"
	"github.com/cachenet/cachenet/node/ndn"
)

// direct is the way out that skips the wire format.
type direct struct {
	link   simframe.Link // nil unless the wire format is bypassed
	chunks catalog.Encoder
	inHand *simframe.Frame // or nil, once it is forwarded
}

// Bypass has frames leave unencoded, with stubs that stand for chunks of the given size.
// They are counted as if they were encoded.
func (p *Ports) Bypass(link simframe.Link, chunkSize int) {
	p.direct = direct{link: link, chunks: catalog.Encoder{ChunkSize: chunkSize}}
}

// Handle says which simulated frame the node is about to handle. Sending its very Frame forwards
// it without a copy.
func (p *Ports) Handle(arrived *simframe.Frame) { p.direct.inHand = arrived }

// Mute has frames counted but not sent, and stubs accepted, or ends that.
func (p *Ports) Mute(muted bool) { p.muted = muted }

// Muted reports whether Mute is in force.
func (p *Ports) Muted() bool { return p.muted }

// Bypassed reports whether frames leave unencoded.
func (p *Ports) Bypassed() bool { return p.direct.link != nil }

// IsStub reports whether a packet is a stub, where there may be such.
func (p *Ports) IsStub(packet []byte) bool {
	return catalog.IsStub(packet) && (p.Bypassed() || p.muted)
}

// sendDirect encodes only a frame that the wire would split or change.
func (p *Ports) sendDirect(face int, f *ndn.Frame) {
	size, stub := len(f.Packet), catalog.IsStub(f.Packet)
	if stub {
		size = p.direct.chunks.Size(f.Packet)
	}
	if size = f.Size(size); (size > p.largest && p.largest >= 0) || !survives(&f.Note) {
		whole := *f
		if stub {
			whole.Packet = p.direct.chunks.Packet(f.Packet, new(ndn.Digest))
		}
		p.encode(face, &whole)
	} else if p.admit(face, size) {
		p.direct.send(face, size, f)
	}
}

func (d *direct) send(face, size int, f *ndn.Frame) {
	forwarded := d.inHand != nil && f == &d.inHand.Frame
	switch out := d.link(face, size, forwarded); {
	case out == nil:
	case forwarded:
		out.SetToken(f.Token)
		d.inHand = nil
	default:
		out.Set(f)
	}
}

// survives reports whether a Note comes off the wire as it went on.
func survives(n *ndn.Note) bool {
	return uint(n.Pick) <= math.MaxInt32 && !math.IsNaN(n.Score) && len(n.List) <= 4*ndn.MaxList
}
