package orchestrator

import (
	"slices"
	"sync"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/topo"
)

// networks remembers the last few planned networks, for the runs that share them.
// It is safe for concurrent use.
type networks struct {
	mu     sync.Mutex
	recent []*plan.Network
}

func (ns *networks) get(s *experiment.Settings) (*plan.Network, error) {
	const kept = 4
	id := plan.NetworkID(s)
	ns.mu.Lock()
	defer ns.mu.Unlock()
	if i := slices.IndexFunc(ns.recent, func(n *plan.Network) bool { return n.ID == id }); i >= 0 {
		return ns.recent[i], nil
	}
	n, err := plan.NewNetwork(s)
	if err == nil {
		ns.recent = append([]*plan.Network{n}, ns.recent[:min(len(ns.recent), kept-1)]...)
	}
	return n, err
}

// Graph returns a run's network as it would be built, with its hosts and every
// value of every link.
func Graph(r *experiment.Run) (*topo.Graph, error) {
	n, err := plan.NewNetwork(&r.Settings)
	if err != nil {
		return nil, InputError{err}
	}
	return n.Graph, nil
}
