package plan

import (
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/topo"
)

// findNextHops returns each router's next hops, by node and then by producer, or nil under
// best-route. If the routing is of a part of the network, faces gives each node's true faces.
func (n *Network) findNextHops(routing *topo.Routing, faces [][]int) [][]node.NextHops {
	if !n.forwarding.Multipath() {
		return nil
	}
	all := make([][]node.NextHops, len(n.Ports))
	for i, v := range n.Graph.Nodes {
		if v.Role == topo.Router && n.Commands[i] == "" {
			all[i] = make([]node.NextHops, len(n.Producers))
		}
	}
	for p, producer := range n.Producers {
		for i, next := range routing.NextHops(producer) {
			if all[i] == nil {
				continue
			}
			for k := 0; faces != nil && k < len(next.Faces); k++ {
				next.Faces[k] = faces[i][next.Faces[k]]
			}
			// Most producers lie the same way as the one before, and can share its memory.
			if p > 0 && slices.Equal(next.Faces, all[i][p-1].Faces) {
				next.Faces = all[i][p-1].Faces
			}
			all[i][p] = node.NextHops(next)
		}
	}
	return all
}

// nextHopsOf returns a node's part of what findNextHops found.
func nextHopsOf(all [][]node.NextHops, i int) []node.NextHops {
	if all == nil {
		return nil
	}
	return all[i]
}

// usedFaces appends the faces on which a node asks a producer while all links are up.
func (n *Network) usedFaces(faces []int, i, p int) []int {
	switch next := nextHopsOf(n.nextHops, i); {
	case i == n.Producers[p] || n.routes[i][p].Face < 0:
		return faces
	case next == nil:
		return append(faces, n.routes[i][p].Face)
	case n.forwarding == node.ECMP:
		return append(faces, next[p].Faces[:next[p].Equal]...)
	default:
		return append(faces, next[p].Faces...)
	}
}

// forwardingNotes says so if multipath forwarding finds nothing to spread requests over.
func (n *Network) forwardingNotes() []string {
	if !n.forwarding.Multipath() {
		return nil
	}
	var faces []int
	for i := range n.Ports {
		for p := range n.Producers {
			if faces = n.usedFaces(faces[:0], i, p); len(faces) > 1 {
				return nil
			}
		}
	}
	return []string{fmt.Sprintf("forwarding is %s, but with routing by %s no router has a choice of next hops, so all requests take the best route", n.forwarding, n.metric)}
}
