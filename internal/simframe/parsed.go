package simframe

import "github.com/cachenet/cachenet/node/ndn"

// Parsed is what a node reads from a packet. It stays with a frame that is forwarded,
// so that only the first node on the way does the work. The zero value has read nothing.
type Parsed struct {
	Key uint64 // the hash of the name, without any implicit digest

	// Of an Interest alone.
	Interest ndn.Interest
	Chunk    ndn.Chunk
	IsChunk  bool

	done bool
}

// ReadInterest reads an Interest, and reports whether it is well formed.
func (p *Parsed) ReadInterest(packet []byte) bool { return p.done || p.readInterest(packet) }

func (p *Parsed) readInterest(packet []byte) bool {
	i := &p.Interest
	if i.Decode(packet) != nil || !i.Name.Valid() {
		return false
	}
	if p.Chunk, p.IsChunk = i.Name.Chunk(); !p.IsChunk {
		i.CutDigest()
		p.Chunk, p.IsChunk = i.Name.Chunk()
	}
	p.Key, p.done = i.Name.Hash(), true
	return true
}

// DataKey returns the Key of Data with the given name.
func (p *Parsed) DataKey(name ndn.Name) uint64 {
	if !p.done {
		p.Key, p.done = name.Hash(), true
	}
	return p.Key
}
