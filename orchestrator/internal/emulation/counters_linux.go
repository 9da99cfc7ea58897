package emulation

import (
	"context"
	"fmt"

	"github.com/vishvananda/netlink"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
)

// reading is the kernel's counters for one interface.
type reading struct {
	netlink.LinkStatistics
	// A qdisc's drops include those of its child.
	rootDrops, queueDrops uint32
}

// readKernel returns the counters by node and face.
func (n *network) readKernel(ctx context.Context) ([][]reading, error) {
	all := make([][]reading, len(n.members))
	shaped := n.kernelShapes()
	return all, n.inEach(ctx, func(i int, h *netlink.Handle) error {
		links, err := n.interfaces(i, h)
		if err != nil {
			return err
		}
		all[i] = make([]reading, len(links))
		byIndex := make(map[int]*reading, len(links))
		for face, l := range links {
			all[i][face].LinkStatistics = *l.Attrs().Statistics
			byIndex[l.Attrs().Index] = &all[i][face]
		}
		if !shaped {
			return nil
		}
		return readQdiscs(h, byIndex)
	})
}

func readQdiscs(h *netlink.Handle, byIndex map[int]*reading) error {
	qdiscs, err := dump(func() ([]netlink.Qdisc, error) { return h.QdiscList(nil) })
	if err != nil {
		return fmt.Errorf("list queues: %w", err)
	}
	for _, q := range qdiscs {
		attrs := q.Attrs()
		r := byIndex[attrs.LinkIndex]
		if r == nil || attrs.Statistics == nil || attrs.Statistics.Queue == nil {
			continue
		}
		if attrs.Parent == netlink.HANDLE_ROOT {
			r.rootDrops = attrs.Statistics.Queue.Drops
		}
		if attrs.Handle == tbfHandle {
			r.queueDrops = attrs.Statistics.Queue.Drops
		}
	}
	return nil
}

// addSince adds what the kernel has counted since an earlier reading.
func (r *reading) addSince(before *reading, w *tally.Wire) {
	w.Transmitted = int64(r.TxPackets - before.TxPackets)
	w.Arrived = int64(r.RxPackets - before.RxPackets)
	w.DeviceDrops = int64(r.TxDropped - before.TxDropped)
	w.Overflowed = int64(r.queueDrops - before.queueDrops)
	w.Lost += int64(r.rootDrops-before.rootDrops) - w.Overflowed
}

// readQuota finds the processor time that the nodes may use.
func (n *network) readQuota() {
	pids := make([]int, len(n.programs))
	for i, m := range n.programs {
		pids[i] = m.PID
	}
	n.quota = machine.CPUOf(pids)
}
