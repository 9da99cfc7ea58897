package emulation

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Frames in a tbf queue count against the buffer of the socket that sent them, so
// a small buffer refuses frames before the queue is full. But a frame that netem
// has delayed, however briefly, no longer counts. So a queue that is too long for
// the buffer gets a netem in front of it, or is refused if the kernel has none.

// sendBuffer returns the size of the largest send buffer that a node can get.
func sendBuffer(confined bool) (size int, err error) {
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return 0, fmt.Errorf("find the size of socket buffers: %w", err)
	}
	defer func() { err = errors.Join(err, unix.Close(fd)) }()
	const most = math.MaxInt32 / 2 // the kernel doubles it
	if confined || unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUFFORCE, most) != nil {
		if err := unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUF, most); err != nil {
			return 0, fmt.Errorf("find the size of socket buffers: %w", err)
		}
	}
	return unix.GetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUF)
}

// frameCost returns the most that a frame takes of a socket's buffer: a power of
// two that holds it and the kernel's trailer, and a struct sk_buff.
func frameCost(mtu int) int { return 1<<bits.Len(uint(mtu+512)) + 256 }

// checkQueue refuses a queue that a send buffer cannot hold. One more frame must
// fit, which is then the queue's to drop.
func checkQueue(queue, mtu, buffer int) error {
	cost := frameCost(mtu)
	room, needed := buffer/cost-1, (int64(queue)+1)*int64(cost)
	if queue <= room {
		return nil
	}
	remedy := "load the module sch_netem"
	if needed < math.MaxInt32 {
		remedy += fmt.Sprintf(", raise the sysctl net.core.wmem_max to %d", needed/2)
	}
	return fmt.Errorf("a queue of %d packets counts against its sender's socket buffer, which holds %d here; %s, shorten links.queue, or use --backend sim",
		queue, room, remedy)
}

func longestQueue(p *plan.Network) (longest int) {
	for _, l := range p.Links {
		longest = max(longest, l.LongestQueue)
	}
	return longest
}

// CheckQueues says why a network's queues could not fill on a kernel without netem.
func CheckQueues(p *plan.Network, confined bool) error {
	longest := longestQueue(p)
	if longest == 0 {
		return nil
	}
	buffer, err := sendBuffer(confined)
	if err != nil {
		return err
	}
	return checkQueue(longest, p.MTU, buffer)
}

// prepareQueues finds out what limits the queues, and whether netem can lift that.
func (n *network) prepareQueues() (err error) {
	if n.sendBuffer, err = sendBuffer(n.launcher.Confined()); err != nil {
		return err
	}
	if checkQueue(longestQueue(n.plan), n.plan.MTU, n.sendBuffer) != nil {
		n.netemQueues, err = HasQdisc(n.members[0].PID, "netem")
	}
	return err
}
