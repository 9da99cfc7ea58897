// Package backend is what the orchestrator needs of a way to run a network.
package backend

import (
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Backend builds networks.
type Backend interface {
	// Realtime reports whether runs follow the wall clock. Such a run has a
	// speedup, and wants the host to itself.
	Realtime() bool
	// Ready says what keeps the backend from working on this host, if anything.
	Ready() error
	// Memory estimates the bytes that a network takes, apart from its caches.
	Memory(n *plan.Network) float64
	// Fits says which of the host's limits a network would exceed, if any.
	Fits(n *plan.Network) error
	// Build makes the network. If it fails, nothing of it remains.
	Build(ctx context.Context, n *plan.Network, speedup float64) (Network, error)
}

// Network is a built network, on which runs are made one after another.
type Network interface {
	// Shaper names what applies the links' delay and loss.
	Shaper() string
	// Configure starts a run, with nothing left of the one before.
	Configure(ctx context.Context, r *plan.Run) error
	// Play runs a phase until no packet is left, reporting the share that is done.
	// It hands the consumers the phase's feed, if it can before they need it.
	Play(ctx context.Context, p *plan.Phase, progress func(share float64)) error
	// Collect returns the last phase's counts by node, and in real time the
	// host's load. They are valid until the next call.
	Collect(ctx context.Context) ([]tally.Node, *tally.Host, error)
	// Close takes the network down.
	Close() error
}

// NodeProgram is the cachenet-node of an emulated network, which returns it from a
// method of this name.
type NodeProgram struct {
	Path, Hash string
	Build      string // its node.Build
}

// Successor is a Network that can go on from where the simulator has brought a run.
// Both are configured for that run first.
type Successor interface {
	Network
	// Replay gives each router, by node, the next part of its simulated twin's journal.
	Replay(ctx context.Context, journals [][]byte) error
	// TakeOver has each node check that it is in its twin's state, and sets the time.
	TakeOver(ctx context.Context, r *plan.Run, states []tally.State, now time.Duration) error
}
