// Package namespaces is the netns backend: it starts each node program as a child
// process in a new network namespace.
package namespaces

import "github.com/cachenet/cachenet/orchestrator/internal/plan"

// Backend emulates networks in namespaces.
type Backend struct{}

// Realtime implements backend.Backend.
func (Backend) Realtime() bool { return true }

const nodeBytes, linkBytes = 3 << 20, 100 << 10

// Memory implements backend.Backend. It counts the kernel's part too.
func (Backend) Memory(n *plan.Network) float64 {
	return float64(len(n.Ports))*nodeBytes + float64(len(n.Links))*linkBytes
}

// Finding is one thing that `cachenet doctor` learns of the host.
type Finding struct {
	Topic   string
	Problem bool // emulation cannot work until it is mended
	Text    string
}
