package namespaces

import (
	"fmt"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// spareFiles is what a worker keeps free of its limit: for its own needs, and for applications.
const spareFiles = 64

// files returns the descriptors that a worker holds for a node: its namespace, a socket for
// each link, and in a live network two for the application socket.
func files(n *plan.Network, i int) int64 { return int64(3 + len(n.Ports[i])) }

// checkFiles refuses a node that no worker has the descriptors for.
func checkFiles(n *plan.Network) error {
	limit := rlimit(unix.RLIMIT_NOFILE)
	for i, v := range n.Graph.Nodes {
		if need := files(n, i) + spareFiles; need > limit {
			return fmt.Errorf("node %q needs %d open files and the limit is %d; raise ulimit -n, or use --backend sim", v.ID, need, limit)
		}
	}
	return nil
}

// workers returns the nodes of each worker, or nil if each node has a process of its own.
// There are more than were asked for if one would run out of descriptors.
func workers(n *plan.Network) (parts [][]int) {
	count := n.Workers
	switch count {
	case experiment.WorkerPerNode:
		return nil
	case experiment.WorkerPerCore:
		count = machine.Cores()
	}
	room := rlimit(unix.RLIMIT_NOFILE) - spareFiles
	for _, part := range n.Partition(min(count, len(n.Ports))) {
		first, held := 0, int64(0)
		for k, i := range part {
			if held += files(n, i); held > room && k > first {
				parts, first, held = append(parts, part[first:k]), k, files(n, i)
			}
		}
		parts = append(parts, part[first:])
	}
	return parts
}
