package host

import (
	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/node/internal/catalog"
	"github.com/cachenet/cachenet/node/internal/keyed"
	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/ndn"
)

// maxDigests is how many signatures a producer remembers. Those are the first
// that it makes, and so mostly of popular chunks.
const maxDigests = 1 << 13

// Producer serves every chunk under its prefix.
type Producer struct {
	Served int64

	number  int
	ports   *port.Ports
	chunks  catalog.Encoder
	digests keyed.Table[uint64, ndn.Digest] // by the hash of the name
}

// NewProducer returns the producer of the names under /p<number>.
func NewProducer(ports *port.Ports, number, chunkSize int) *Producer {
	return &Producer{number: number, ports: ports, chunks: catalog.Encoder{ChunkSize: chunkSize}}
}

// Interest answers an Interest, or Nacks one for a name that is not its own.
func (p *Producer) Interest(face int, f *ndn.Frame, asked *simframe.Parsed) {
	if !asked.IsChunk || asked.Chunk.Producer != p.number {
		p.ports.Send(face, &ndn.Frame{Token: f.Token, Nack: ndn.NackNoRoute, Leg: f.Leg, Packet: f.Packet})
		return
	}
	p.Served++
	var answer ndn.Frame
	port.Answer(&answer.Trip, f.Trip.Hops, f.Trip.Room, ndn.Origin)
	answer.Trip.Server = p.ports.Server
	answer.Token, answer.Note, answer.Leg, answer.Trace = f.Token, f.Note, f.Leg, f.Trace
	answer.Packet = p.packet(asked.Interest.Name, asked.Key)
	p.ports.Send(face, &answer)
}

func (p *Producer) packet(name ndn.Name, key uint64) []byte {
	if p.ports.Bypassed() {
		return name
	}
	digest, known := p.digests.Get(key)
	packet := p.chunks.Packet(name, &digest)
	if !known && p.digests.Len() < maxDigests {
		p.digests.Set(key, digest)
	}
	return packet
}
