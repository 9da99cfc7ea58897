package plan

import (
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// Run is the plan of one run.
type Run struct {
	*Setup
	Settings        *experiment.Settings
	Configs         []node.Config // by node
	ChunkSize       int
	Warmup, Measure Phase
	Scripted        bool // some router runs a script

	// Whoever makes the run sets these, or leaves them nil.
	Controller Controller
	Printed    func(byNode map[int]tally.Printed)
}

// Show passes on what routers' scripts have printed.
func (r *Run) Show(byNode map[int]tally.Printed) {
	if r.Printed != nil && len(byNode) > 0 {
		r.Printed(byNode)
	}
}

// NewRun plans a run on the network of its settings.
func NewRun(n *Network, s *experiment.Settings) (*Run, error) {
	setup, err := NewSetup(n, s)
	if err != nil {
		return nil, err
	}
	return setup.Run(s), nil
}

// Run completes the plan for settings that the setup serves.
func (p *Setup) Run(s *experiment.Settings) *Run {
	n := p.Network
	r := &Run{Setup: p, Settings: s, Configs: make([]node.Config, len(n.Ports)), ChunkSize: s.Workload.ChunkSize}
	steers := p.steers()
	for i, router := range n.routerConfigs(p.Caches, s) {
		r.Configs[i] = node.Config{Index: i, Seed: s.Seed, Layout: n.layout(i), Routes: n.routes[i], Router: router, Named: steers}
		r.Scripted = r.Scripted || router != nil && (router.StrategyScript != "" || router.ReplacementScript != "")
	}
	r.preload()
	w := &s.Workload
	for _, i := range n.Consumers {
		r.Configs[i].Consumer = &node.Fetching{ChunkSize: w.ChunkSize, Chunks: w.Chunks, Window: w.Window, Timeout: w.Timeout, Retries: w.Retries, Watch: s.Watched()}
		if steers && s.Backend == "sim" {
			r.Configs[i].OnPath = func(producer int, server uint32) bool { return n.onPath(i, producer, server) }
		} else if steers {
			r.Configs[i].Paths = n.firstPaths(i)
		}
	}
	for number, i := range n.Producers {
		r.Configs[i].Producer = &node.ProducerConfig{Number: number, ChunkSize: w.ChunkSize}
	}
	r.Warmup, r.Measure = p.demand.phases(s)
	r.Measure.changes, r.Measure.Reshapes = n.schedule.changes, n.schedule.reshapes
	return r
}

func (n *Network) layout(i int) node.Layout {
	l := node.Layout{Faces: len(n.Ports[i]), MTU: n.MTU}
	for face, port := range n.Ports[i] {
		if n.Commands[port.Peer] != "" {
			l.Stock = append(l.Stock, face)
		}
	}
	return l
}
