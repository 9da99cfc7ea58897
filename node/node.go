// Package node is one node of an experiment: a router or a host.
//
// A Node does no I/O and reads no clock. Serve drives one from sockets and the
// wall clock; the simulator drives the same code from an event queue. All of a
// Node's times are experiment time.
package node

import (
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/catalog"
	"github.com/cachenet/cachenet/node/internal/host"
	"github.com/cachenet/cachenet/node/internal/mgmt"
	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/internal/router"
	"github.com/cachenet/cachenet/node/internal/script"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/traffic"
)

// Node is a router or a host. It is not safe for concurrent use.
type Node struct {
	index    int
	named    bool // even without a request log
	ports    port.Ports
	router   *router.Router
	consumer *host.Consumer
	producer *host.Producer
	manager  *mgmt.Manager // nil unless it is a router that takes applications

	changes   []Change // to come, at their times on the node's clock
	dead      bool
	malformed int64
	nonces    uint64   // what the last nonce that it added was made from
	journal   *journal // nil unless its input is recorded
	preloaded *Config  // nil unless its cache has fixed contents

	replacement store.Policy // the router's

	scripts script.Host
	printed tally.Printed
}

// New returns a node that hands its frames to out, which must not keep the
// bytes or call back into the node.
func New(c *Config, out func(face int, frame []byte)) (*Node, error) {
	n := &Node{index: c.Index, named: c.Named, nonces: seed.Mix(c.Seed ^ seed.Mix(uint64(c.Index)))}
	managed := c.Router != nil && c.Apps > 0
	if managed {
		out = n.counted(out)
	}
	n.ports = port.New(c.Layout, out)
	n.log(nil)
	if c.Consumer != nil {
		n.consumer = host.NewConsumer(&n.ports, c.Routes, *c.Consumer, seed.Stream(c.Seed, "nonces", c.Index))
		if n.consumer.OnPath = c.OnPath; c.OnPath == nil {
			n.consumer.OnPath = host.Among(c.Paths)
		}
	}
	if c.Producer != nil {
		n.producer = host.NewProducer(&n.ports, c.Producer.Number, c.Producer.ChunkSize)
	}
	var err error
	if c.Router != nil {
		n.router, err = n.newRouter(c)
	}
	if managed && err == nil {
		n.manager = mgmt.New(n.router, &n.ports)
	}
	return n, err
}

// Begin zeroes the counters and enters a phase that starts at the given time.
func (n *Node) Begin(p Phase, start time.Duration) (err error) {
	n.journal.add(beginEntry, start, p.From, p.Span, p.Interval)
	n.malformed = 0
	n.schedule(p.Changes, start)
	clear(n.ports.Faces)
	if n.manager != nil {
		n.manager.ZeroCounters()
	}
	if n.router != nil {
		n.router.Begin(router.Phase{Start: start, From: p.From, Span: p.Span, Interval: p.Interval})
	}
	if n.producer != nil {
		n.producer.Served = 0
	}
	if n.consumer != nil {
		var schedule traffic.Stream
		if p.Demand != nil {
			schedule, err = p.Demand.Open()
		}
		n.consumer.Count = tally.Consumer{}
		n.consumer.Begin(schedule, start, p.Interval, p.Bins)
	}
	return err
}

// End says that the consumers have all that they asked for in this phase.
func (n *Node) End(now time.Duration) {
	n.journal.add(endEntry, now)
	if n.router != nil {
		n.router.End(now)
	}
}

// Feed gives a consumer the next requests of a phase that has no Demand. It may
// bring Deadline forward.
func (n *Node) Feed(requests []traffic.Request) { n.consumer.Feed(requests) }

// Receive handles a frame from a face, and may overwrite its bytes. The host has
// made it late by lag; in the simulator that is zero.
func (n *Node) Receive(now, lag time.Duration, face int, wire []byte) {
	if n.admit(now, face) && !n.frame(now, lag, face, wire) {
		n.malformed++
	}
}

// admit counts a frame that has arrived, and reports whether it is to be handled.
func (n *Node) admit(now time.Duration, face int) bool {
	n.catchUp(now)
	count := &n.ports.Faces[face]
	if count.Received++; n.dead || n.ports.Down[face] {
		count.Discarded++
		return false
	}
	return true
}

func (n *Node) frame(now, lag time.Duration, face int, wire []byte) (wellFormed bool) {
	if n.manager != nil {
		n.manager.Received(now, face, wire)
	}
	var f ndn.Frame
	if f.Decode(wire) != nil {
		return false
	}
	if f.FragCount > 1 {
		if whole, wellFormed := n.ports.Reassemble(face, &f); !whole {
			return wellFormed
		}
	}
	if n.ports.IsApp(face) {
		markFromApp(&f)
	}
	return n.packet(now, lag, face, &f, new(simframe.Parsed))
}

func (n *Node) packet(now, lag time.Duration, face int, f *ndn.Frame, p *simframe.Parsed) (wellFormed bool) {
	switch {
	case len(f.Packet) == 0:
		return true
	case ndn.IsInterest(f.Packet):
		return n.interest(now, face, f, p)
	}
	return n.data(now, lag, face, f, p)
}

func (n *Node) interest(now time.Duration, face int, f *ndn.Frame, p *simframe.Parsed) (wellFormed bool) {
	if !p.ReadInterest(f.Packet) && !n.addNonce(f, p) {
		return false
	}
	switch i, nack := &p.Interest, f.Nack != 0; {
	case !nack && !takeHop(i), !p.IsChunk && !n.inScope(face, i.Name):
	case !p.IsChunk && mgmt.Serves(i.Name):
		n.manage(now, face, f, i)
	case nack && n.router != nil:
		n.router.Nack(now, face, f, i)
	case nack && n.consumer != nil:
		n.consumer.Count.Nacks++ // the timeout will try again
	case !nack && n.router != nil:
		n.router.Interest(now, face, f, p)
	case !nack && n.producer != nil:
		n.producer.Interest(face, f, p)
	}
	return true
}

func (n *Node) data(now, lag time.Duration, face int, f *ndn.Frame, p *simframe.Parsed) (wellFormed bool) {
	var d ndn.Data
	if n.ports.IsStub(f.Packet) {
		d.Name, d.Freshness = f.Packet, catalog.Freshness
	} else if d.Decode(f.Packet) != nil || f.Nack != 0 {
		return false
	}
	switch {
	case !n.inScope(face, d.Name):
	case n.router != nil:
		n.router.Data(now, face, f, &d, store.Key(p.DataKey(d.Name)))
	case n.consumer != nil:
		n.consumer.Data(now, lag, f, &d)
	}
	return true
}

// Deadline returns the time at which Tick is next due, or the largest Duration.
func (n *Node) Deadline() time.Duration {
	deadline := eventq.Never
	switch {
	case n.router != nil:
		deadline = n.router.Deadline()
	case n.consumer != nil:
		deadline = n.consumer.Deadline()
	}
	if len(n.changes) > 0 {
		return min(deadline, n.changes[0].At)
	}
	return deadline
}

// Tick does what was due at Deadline. Call it while Deadline is not after now.
func (n *Node) Tick(now time.Duration) {
	n.journal.add(tickEntry, now)
	switch due := n.Deadline(); {
	case len(n.changes) > 0 && n.changes[0].At == due:
		n.catchUp(due)
	case n.router != nil:
		n.router.Tick(now)
	default:
		n.consumer.Tick(now)
	}
}

// Busy reports whether the node has requests to make, or waits for an answer.
func (n *Node) Busy() bool {
	return (n.router != nil && n.router.Busy()) || (n.consumer != nil && n.consumer.Busy())
}

// Tally returns what the node has counted in this phase. It is valid until the
// node next handles anything.
func (n *Node) Tally() tally.Node {
	n.journal.add(tallyEntry, 0)
	t := tally.Node{Malformed: n.malformed, Faces: n.ports.Links()}
	if n.router != nil {
		t.Router = n.router.Tally()
	}
	if n.consumer != nil {
		t.Consumer = &n.consumer.Count
	}
	if n.producer != nil {
		t.Served = n.producer.Served
	}
	return t
}
