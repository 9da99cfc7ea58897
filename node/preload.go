package node

import (
	"github.com/cachenet/cachenet/node/internal/catalog"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

// preload fills a router's cache with its fixed contents, if it has any. It must follow
// Bypass, since a simulated chunk is kept as its name alone.
func (n *Node) preload() {
	c := n.preloaded
	if c == nil {
		return
	}
	encoder, producers := catalog.Encoder{ChunkSize: c.Router.Placement.ChunkSize}, len(c.Routes)
	var name ndn.Name
	for _, chunks := range c.Router.Placement.Chunks {
		producer := int(chunks.Object % uint64(producers))
		for number := chunks.From; number < chunks.To; number++ {
			at := chunks.At(number, producers, c.Router.Chunks)
			name = ndn.Chunk{Producer: producer, Object: at.Object, Segment: at.Segment}.AppendName(name[:0])
			wire := []byte(name)
			if !n.ports.Bypassed() {
				wire = encoder.Packet(name, new(ndn.Digest))
			}
			n.router.Preload(store.Item{Key: store.Key(name.Hash()), Name: name, Wire: wire, Cost: c.Routes[producer].Hops, FreshUntil: catalog.Freshness})
		}
	}
}
