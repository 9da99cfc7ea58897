package node

import (
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/node/ndn"
)

// markFromApp removes our own headers, with which an application could pass for a router.
func markFromApp(f *ndn.Frame) {
	f.Trip, f.Note, f.Leg, f.Errand, f.Trace, f.FromApp = ndn.Trip{}, ndn.Note{}, ndn.Leg{}, ndn.Errand{}, "", true
}

// addNonce gives a nonce to an Interest that lacks nothing else, and reads it.
func (n *Node) addNonce(f *ndn.Frame, p *simframe.Parsed) (wellFormed bool) {
	n.nonces++
	f.Packet = ndn.WithNonce(f.Packet, uint32(seed.Mix(n.nonces)))
	return f.Nack == 0 && len(f.Packet) <= ndn.MaxPacket && p.ReadInterest(f.Packet)
}

// takeHop counts this node against an Interest's HopLimit, and reports whether that allowed it here.
func takeHop(i *ndn.Interest) bool {
	if i.HopLimit == nil {
		return true
	}
	if i.HopLimit[0] == 0 {
		return false
	}
	i.HopLimit[0]--
	return true
}

// inScope reports whether a name may arrive on a face.
func (n *Node) inScope(face int, name ndn.Name) bool { return !name.IsLocal() || n.ports.IsApp(face) }
