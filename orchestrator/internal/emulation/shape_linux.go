package emulation

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/vishvananda/netlink"
	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// The queueing disciplines of an interface, each the parent of the next, are
// netem for delay and loss, tbf for bandwidth, and a pfifo to count tbf's queue in
// packets. Those that a link does not need are left out.
var (
	netemHandle = netlink.MakeHandle(1, 0)
	tbfHandle   = netlink.MakeHandle(2, 0)
	fifoHandle  = netlink.MakeHandle(3, 0)
)

// loopback is the index of the interface that every namespace has.
const loopback = 1

func delaysOrLoses(s link.Shape) bool { return s.Delay > 0 || s.Loss > 0 }

// chooseShaper decides who applies delay and loss: "netem", "node" or "none".
func (n *network) chooseShaper() (string, error) {
	if !slices.ContainsFunc(n.plan.Links, func(l plan.Link) bool { return l.Delays }) {
		return "none", nil
	}
	if n.plan.Shaper == "node" {
		return "node", nil
	}
	switch has, err := HasQdisc(n.members[0].PID, "netem"); {
	case err != nil:
		return "", err
	case has:
		return "netem", nil
	case n.plan.Shaper == "netem":
		return "", errors.New("links.shaper is netem, which this kernel lacks; load sch_netem, or set it to auto")
	}
	return "node", nil
}

// HasQdisc reports whether "netem" or "tbf" can be used in the namespace of a
// node program. It tries one on the loopback interface.
func HasQdisc(pid int, kind string) (has bool, err error) {
	at := netlink.QdiscAttrs{LinkIndex: loopback, Parent: netlink.HANDLE_ROOT}
	trial := tbf(at, link.Shape{Bandwidth: 1e6, Burst: 1 << 17})
	if kind == "netem" {
		trial = netem(at, link.Shape{})
	}
	err = enter(ownNamespace(pid), func(h *netlink.Handle) error {
		if err := h.QdiscAdd(trial); errors.Is(err, unix.ENOENT) {
			return nil
		} else if err != nil {
			return fmt.Errorf("try %s: %w", kind, err)
		}
		has = true
		return h.QdiscDel(trial)
	})
	return has, err
}

// lines returns what a node program must do to its links itself, on the wall clock.
// A guest does none of that, so its neighbour applies both directions' share.
func (n *network) lines(i int) []link.Shape {
	lines := make([]link.Shape, len(n.plan.Ports[i]))
	if n.shaper != "node" {
		return lines
	}
	for face, port := range n.plan.Ports[i] {
		s := n.shapes[port.Link].Faster(n.speedup)
		if n.plan.Commands[port.Peer] != "" {
			s.Delay, s.Jitter, s.Loss = 2*s.Delay, 2*s.Jitter, s.Loss*(2-s.Loss)
		}
		lines[face] = s
	}
	return lines
}

// checkLines refuses a link that nothing could delay.
func (n *network) checkLines() error {
	for _, l := range n.plan.Links {
		if a, b := l.Nodes[0], l.Nodes[1]; n.shaper == "node" && l.Delays && n.plan.Commands[a] != "" && n.plan.Commands[b] != "" {
			return fmt.Errorf("%q and %q both run commands, so only netem could delay their link; give it no delay or loss", n.members[a].id, n.members[b].id)
		}
	}
	return nil
}

// kernelShapes reports whether any link needs a queueing discipline.
func (n *network) kernelShapes() bool {
	return n.shaper == "netem" || slices.ContainsFunc(n.plan.Links, func(l plan.Link) bool { return l.Limits })
}

func (n *network) shapeLinks(i int, h *netlink.Handle) error {
	links, err := n.interfaces(i, h)
	if err != nil {
		return err
	}
	for face, l := range links {
		number := n.plan.Ports[i][face].Link
		qdiscs, err := n.qdiscs(l.Attrs().Index, number, n.shapes[number])
		if err != nil {
			return err
		}
		for _, q := range qdiscs {
			if err := h.QdiscAdd(q); err != nil {
				return fmt.Errorf("shape %s with %s (does the kernel have it?): %w", l.Attrs().Name, q.Type(), err)
			}
		}
	}
	return nil
}

const (
	// longestKernelTime is about what a qdisc's 32 bits of 64 ns ticks can hold.
	longestKernelTime = 4 * time.Minute
	// longestJitter is what netem cuts a longer one down to, without an error.
	longestJitter = math.MaxInt32 * time.Nanosecond
)

// unlimited is a bandwidth that no veth reaches.
const unlimited = 1e12

// qdiscs returns the disciplines for an interface that is an end of a link.
func (n *network) qdiscs(index, number int, shape link.Shape) (qdiscs []netlink.Qdisc, err error) {
	l, s := &n.plan.Links[number], shape.Faster(n.speedup)
	at := netlink.QdiscAttrs{LinkIndex: index, Parent: netlink.HANDLE_ROOT}
	if n.shaper == "netem" && l.Delays {
		if s.Delay > longestKernelTime {
			return nil, fmt.Errorf("netem cannot hold packets for %v; set links.shaper to node", s.Delay)
		}
		if s.Jitter > longestJitter {
			return nil, fmt.Errorf("netem cannot vary a delay by %v of wall-clock time; set links.shaper to node", s.Jitter)
		}
		qdiscs, at.Parent = append(qdiscs, netem(at, s)), netemHandle+1
	} else if n.netemQueues && checkQueue(l.LongestQueue, n.plan.MTU, n.sendBuffer) != nil {
		qdiscs, at.Parent = append(qdiscs, netem(at, link.Shape{})), netemHandle+1
	} else if err := checkQueue(s.Queue, n.plan.MTU, n.sendBuffer); err != nil && s.Bandwidth > 0 {
		return nil, err
	}
	if l.Limits {
		if s.Bandwidth == 0 { // for now
			s.Bandwidth, s.Burst = unlimited, link.Burst(unlimited, n.plan.MTU)
		}
		if fill := float64(s.Burst) * 8 / s.Bandwidth; fill > longestKernelTime.Seconds() || s.Burst > math.MaxUint32 {
			return nil, fmt.Errorf("the kernel cannot hold a link to %.3g bit/s; change its bandwidth or the speedup", s.Bandwidth)
		}
		// Without options, a pfifo is as long as the interface's transmit queue.
		fifo := netlink.QdiscAttrs{LinkIndex: index, Parent: tbfHandle + 1, Handle: fifoHandle}
		qdiscs = append(qdiscs, tbf(at, s), &netlink.GenericQdisc{QdiscAttrs: fifo, QdiscType: "pfifo"})
	}
	return qdiscs, nil
}

// ticks converts seconds to the kernel's unit, more finely than netlink's helpers.
func ticks(seconds float64) uint32 { return uint32(math.Ceil(seconds * 1e6 * netlink.TickInUsec())) }

// netem has no limit of its own, so that all it drops itself is the loss rate's.
// It delays by at least a tick, which takes frames off their socket's account.
func netem(at netlink.QdiscAttrs, s link.Shape) netlink.Qdisc {
	at.Handle = netemHandle
	return &netlink.Netem{
		QdiscAttrs: at, Limit: math.MaxInt32,
		Latency: max(ticks(s.Delay.Seconds()), 1), Jitter: ticks(s.Jitter.Seconds()), Loss: uint32(s.Loss * math.MaxUint32),
	}
}

func tbf(at netlink.QdiscAttrs, s link.Shape) netlink.Qdisc {
	at.Handle = tbfHandle
	rate := math.Ceil(s.Bandwidth / 8)
	return &netlink.Tbf{QdiscAttrs: at, Rate: uint64(rate), Buffer: ticks(float64(s.Burst) / rate), Limit: uint32(max(s.Queue, 1))}
}
