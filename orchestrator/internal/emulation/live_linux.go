package emulation

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"os"

	"github.com/vishvananda/netlink"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Live is a network that a person explores. Every network that Build makes is one.
// Only Enter and Address may be called while another method runs.
type Live interface {
	backend.Successor
	// Start begins a phase now, and does not wait for it. Policies' clocks keep running.
	Start(ctx context.Context, p plan.Phase) error
	// Apply makes a change now, whatever its time.
	Apply(ctx context.Context, e plan.Effect) error
	// Plug sets a link's interfaces up or down, for programs other than ours.
	Plug(link int, up bool) error
	// Alive reports whether a node's programs have yet to end, without waking them.
	Alive(i int) bool
	// Ask gives a node a command.
	Ask(i int, c node.Command) (*node.Reply, error)
	// Enter calls do on a thread in a node's namespace. That thread ends afterwards.
	Enter(i int, do func() error) error
	// Address returns a node's interface on a face, and its address there.
	Address(i, face int) (device string, address netip.Addr)
	// PID returns the process ID of a node's program.
	PID(i int) int
}

func (n *network) Start(ctx context.Context, p plan.Phase) error {
	p.From = n.experiment(clock.Now())
	_, err := n.begin(ctx, &p)
	return err
}

func (n *network) Plug(link int, up bool) error {
	i, face := n.plan.Links[link].Nodes[0], n.plan.Links[link].Faces[0]
	return enter(n.members[i].namespace, func(h *netlink.Handle) error {
		device, err := h.LinkByName(interfaceName(face))
		switch {
		case err != nil:
			return err
		case !up:
			return h.LinkSetDown(device)
		}
		// Going down has cost the interface its neighbour.
		return errors.Join(h.LinkSetUp(device), h.NeighSet(neighbour(device, n.endpoint(i, face))))
	})
}

func (n *network) Alive(i int) bool {
	_, err := os.Readlink(n.members[i].namespace)
	return err == nil && n.members[i].checkGuest() == nil
}

func (n *network) Ask(i int, c node.Command) (*node.Reply, error) { return n.members[i].ask(c) }

func (n *network) Enter(i int, do func() error) error {
	return enter(n.members[i].namespace, func(h *netlink.Handle) error {
		if err := raiseLoopback(h); err != nil {
			return fmt.Errorf("node %q: %w", n.members[i].id, err)
		}
		return do()
	})
}

func (n *network) Address(i, face int) (string, netip.Addr) {
	return interfaceName(face), netip.AddrFrom4(n.endpoint(i, face).Local)
}

func (n *network) PID(i int) int { return n.members[i].PID }
