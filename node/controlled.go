package node

import (
	"time"

	"github.com/cachenet/cachenet/internal/tally"
)

// controlled is a strategy that a user's program directs.
type controlled interface {
	Report() *tally.Report
	Place(chunks []tally.Chunk)
}

// report ends a controller's period at this node. It returns nil unless the node is a
// running router of that strategy.
func (n *Node) report() *tally.Report {
	if c := n.controlled(); c != nil {
		n.journal.add(reportEntry, 0)
		return c.Report()
	}
	return nil
}

// place tells a controlled router what to hold.
func (n *Node) place(chunks []tally.Chunk) {
	if c := n.controlled(); c != nil {
		n.journal.add(placeEntry, 0, time.Duration(len(chunks)))
		for _, chunk := range chunks {
			n.journal.addNumbers(time.Duration(chunk.Object), time.Duration(chunk.Segment))
		}
		c.Place(chunks)
	}
}

func (n *Node) controlled() controlled {
	if n.router == nil || n.dead {
		return nil
	}
	c, _ := n.router.Strategy().(controlled)
	return c
}
