// Package docker is the docker backend: it starts each node program in a container
// of this host's engine, and sees to it that none is left behind.
package docker

import (
	"github.com/cachenet/cachenet/orchestrator/internal/namespaces"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Backend emulates networks in containers.
type Backend struct{}

// Realtime implements backend.Backend.
func (Backend) Realtime() bool { return true }

// Memory implements backend.Backend. A container is a namespace, and a process
// with which the engine watches it.
func (Backend) Memory(n *plan.Network) float64 {
	const perContainer = 7 << 20
	return namespaces.Backend{}.Memory(n) + float64(len(n.Ports))*perContainer
}

// Fits implements backend.Backend. Containers need at least what namespaces do.
func (Backend) Fits(n *plan.Network) error { return namespaces.Fits(n, true) }
