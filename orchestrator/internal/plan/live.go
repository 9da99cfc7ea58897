package plan

import (
	"errors"
	"fmt"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/traffic"
)

const (
	// maxApps is how many applications may be connected to one router at once.
	maxApps = 32
	// liveSpan is how long a live network's workload goes on by itself.
	liveSpan = 24 * time.Hour
	forever  = 1 << 60
)

// NewLive plans a network to be explored: any link may be given any shape, and
// routers take applications. Its settings' events are not played.
func NewLive(s *experiment.Settings) (*Run, error) {
	n, err := NewNetwork(s)
	if err != nil {
		return nil, err
	}
	for i := range n.Links {
		l := &n.Links[i]
		l.Delays, l.Limits = l.Delays || n.Commands[l.Nodes[0]] == "" || n.Commands[l.Nodes[1]] == "", true
	}
	r, err := NewRun(n, s)
	if err != nil {
		return nil, err
	}
	for i := range r.Configs {
		if r.Configs[i].Router != nil {
			r.Configs[i].Apps = maxApps
		}
	}
	return r, nil
}

// Idle returns a phase without demand or end.
func (n *Network) Idle() Phase {
	return Phase{Span: forever, Interval: liveSpan, demands: make([]*traffic.Demand, len(n.Ports))}
}

// Endless returns a phase in which the workload goes on until it is stopped. Each
// number gives other requests.
func (r *Run) Endless(number int) (Phase, error) {
	w := &r.Settings.Workload
	if w.Trace != nil {
		return Phase{}, errors.New("a trace is replayed by `cachenet run`; a live network takes a synthetic workload")
	}
	common := traffic.Demand{Catalog: uint64(w.Catalog), Swaps: w.Swaps(), Flash: w.Flash(), ShotNoise: w.ShotNoise(0), Seed: r.Settings.Seed, Phase: fmt.Sprint("live ", number)}
	p := r.phase(0, liveSpan)
	r.demand.share(&p, w, common, int(w.Rate*liveSpan.Seconds()))
	p.Span, p.Interval = forever, liveSpan
	return p, nil
}
