package node

import (
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/internal/router"
)

// Change is something that happens to a node during a phase.
type Change struct {
	At time.Duration // from the start of the phase

	Cut, Mend []int `json:",omitempty"` // faces whose link goes down, or comes up
	Kill      bool  `json:",omitempty"` // a router stops, and loses all that it holds
	Restart   bool  `json:",omitempty"` // it starts anew, whether or not it had stopped
	// Routing is set once the network has adapted to such changes.
	Routing *Routing `json:",omitempty"`
}

// Routing is all that a node knows of the ways through the network.
type Routing = router.Routing

// Prefix is the way to the names that an application has registered.
type Prefix = router.Prefix

// Apply makes a change now, whatever its time.
func (n *Node) Apply(now time.Duration, c *Change) {
	for _, face := range c.Cut {
		n.ports.Down[face] = true
	}
	for _, face := range c.Mend {
		n.ports.Down[face] = false
	}
	if c.Routing != nil && n.consumer != nil {
		n.consumer.Reroute(c.Routing.Routes, c.Routing.Paths)
	}
	if n.router == nil {
		return
	}
	if c.Routing != nil {
		n.router.Reroute(*c.Routing)
	}
	for _, face := range c.Cut {
		n.router.LinkDown(now, face)
	}
	if c.Kill || c.Restart {
		n.router.Reset(now, c.Restart)
		n.dead = !c.Restart
	}
	if c.Restart {
		n.preload()
	}
	if c.Restart && n.manager != nil {
		n.manager.Restart()
	}
}

// schedule replaces the changes to come with those of a phase.
func (n *Node) schedule(changes []Change, start time.Duration) {
	n.changes = slices.Clone(changes)
	for i := range n.changes {
		n.changes[i].At += start
	}
}

// catchUp makes the changes that are due.
func (n *Node) catchUp(now time.Duration) {
	for ; len(n.changes) > 0 && n.changes[0].At <= now; n.changes = n.changes[1:] {
		n.Apply(now, &n.changes[0])
	}
}
