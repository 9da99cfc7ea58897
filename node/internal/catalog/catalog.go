// Package catalog makes and checks the Data of an experiment's chunks.
//
// A chunk's whole packet follows from its name and its size. So in the simulator the
// name stands in for the packet, on links and in caches: that is a stub.
package catalog

import (
	"bytes"
	"encoding/binary"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/node/ndn"
)

// Freshness is long, because the catalog never changes.
const Freshness = 24 * time.Hour

// IsStub reports whether a packet is a name that stands in for Data.
func IsStub(packet []byte) bool {
	const genericComponent = 8
	return len(packet) > 0 && packet[0] == genericComponent
}

// Encoder makes the packets of chunks of one size.
type Encoder struct {
	ChunkSize int

	content, packet []byte
	sizes           [64]int32 // of packets, by the length of their names
}

// Packet returns a chunk's Data, which is valid until the next call. A digest of all
// zeros is worked out and filled in.
func (e *Encoder) Packet(name ndn.Name, digest *ndn.Digest) []byte {
	if len(e.content) != e.ChunkSize {
		e.content = make([]byte, e.ChunkSize)
	}
	chunk, _ := name.Chunk()
	block := pattern(chunk)
	for n := copy(e.content, block[:]); n < len(e.content); n *= 2 {
		copy(e.content[n:], e.content[:n])
	}
	data := ndn.Data{Name: name, Freshness: Freshness, Content: e.content}
	e.packet = data.AppendSigned(e.packet[:0], digest)
	return e.packet
}

// Size returns the length of a chunk's Data.
func (e *Encoder) Size(name ndn.Name) int {
	if e.sizes[len(name)] == 0 {
		// An encoder of its own, so that this one keeps no content.
		once := Encoder{ChunkSize: e.ChunkSize}
		e.sizes[len(name)] = int32(len(once.Packet(name, &ndn.Digest{1})))
	}
	return int(e.sizes[len(name)])
}

// Intact reports whether content is that of a chunk of the given size.
func Intact(content []byte, c ndn.Chunk, size int) bool {
	block := pattern(c)
	n := min(len(block), size)
	return len(content) == size && bytes.Equal(content[:n], block[:n]) && bytes.Equal(content[n:], content[:size-n])
}

// pattern is what a chunk's content repeats. It follows from the chunk's identity, so
// that a consumer can tell the right bytes from any other chunk's.
func pattern(c ndn.Chunk) (block [16]byte) {
	word := seed.Mix(c.Object ^ seed.Mix(uint64(c.Segment)))
	binary.LittleEndian.PutUint64(block[:], word)
	binary.LittleEndian.PutUint64(block[8:], seed.Mix(word))
	return block
}
