// Package namespaces is the netns backend: it starts each node program as a child
// process in a new network namespace. That runs one node or, as a worker, many.
package namespaces

import (
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Backend emulates networks in namespaces.
type Backend struct{}

// Realtime implements backend.Backend.
func (Backend) Realtime() bool { return true }

// Fits implements backend.Backend.
func (Backend) Fits(n *plan.Network) error { return Fits(n, false) }

// nodeBytes includes processBytes, which the nodes of a worker share.
const nodeBytes, processBytes, linkBytes = 3 << 20, 2700 << 10, 100 << 10

// Memory implements backend.Backend. It counts the kernel's part too.
func (Backend) Memory(n *plan.Network) float64 {
	shared := 0
	if n.Workers != experiment.WorkerPerNode {
		shared = max(len(n.Ports)-max(n.Workers, machine.Cores()), 0)
	}
	return float64(len(n.Ports))*nodeBytes - float64(shared)*processBytes + float64(len(n.Links))*linkBytes
}

// Finding is one thing that `cachenet doctor` learns of the host.
type Finding struct {
	Topic   string
	Problem bool // emulation cannot work until it is fixed
	Text    string
}
