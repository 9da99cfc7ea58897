package orchestrator

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/results"
)

// measurement is one run on a network, and what it gave.
type measurement struct {
	results.Observation
	network  backend.Network
	warmup   *warmup
	progress func(share float64) // of the measured phase
	seconds  results.Seconds

	log    *os.File // for the request log, or nil
	logged int64    // its rows
}

// configure gives the nodes a run's configuration, with nothing left of the run before.
func (b *built) configure(ctx context.Context, p *plan.Run, expected *cost, progress func(share float64)) (*measurement, error) {
	warming, counting := expected.phases(p.Settings, b.speedup)
	part := warming / (warming + counting)
	m := &measurement{network: b.network, warmup: &warmup{plan: p}}
	m.warmup.progress = func(share float64) { progress(part * share) }
	m.progress = func(share float64) { progress(part + (1-part)*min(share, 1)) }
	m.Speedup = b.speedup
	// Where the simulator starts the run, what scripts print as they start comes from there.
	if printed := p.Printed; warmupBackend(p.Settings) != p.Settings.Backend {
		p.Printed = nil
		defer func() { p.Printed = printed }()
	}
	return m, b.network.Configure(ctx, p)
}

func (m *measurement) warmUp(ctx context.Context) error {
	began := time.Now()
	if err := m.warmup.run(ctx, m.network); err != nil {
		return fmt.Errorf("warm-up: %w", err)
	}
	if m.warmup.objects > 0 {
		addSince(&m.seconds.Warmup, began)
	}
	return nil
}

// measure plays the requests that count.
func (m *measurement) measure(ctx context.Context) (err error) {
	defer addSince(&m.seconds.Measure, time.Now())
	phase := m.warmup.measured()
	if m.log != nil {
		err = m.playLogged(ctx, phase)
	} else {
		err = m.network.Play(ctx, phase, m.progress)
	}
	m.Requests, m.Span, m.Interval = phase.Requests, phase.Span, phase.Interval
	return err
}

// collect fetches the counters, and puts beside them what the plan says of each node and link.
func (m *measurement) collect(ctx context.Context) error {
	defer addSince(&m.seconds.Measure, time.Now())
	p := m.warmup.plan
	counts, host, err := m.network.Collect(ctx)
	m.Host, m.Watching = host, p.Settings.Watched() != 0
	m.UnclearPaths = p.PathsAreUnclear()
	m.Expiring = p.Settings.Workload.Freshness > 0
	for i, count := range counts {
		v := p.Graph.Nodes[i]
		n := results.Node{ID: v.ID, Label: v.Label, Role: string(v.Role), Node: count}
		if c := p.Caches[i]; c.Strategy != nil {
			n.Level, n.CacheSize, n.Strategy, n.Replacement = p.Level(i), c.Size, c.Strategy.String(), c.Eviction
		}
		m.Nodes = append(m.Nodes, n)
	}
	for _, l := range p.Links {
		m.Links = append(m.Links, results.Link{Nodes: l.Nodes, Faces: l.Faces, Shape: l.Shape})
	}
	for _, r := range p.Measure.Reshapes {
		m.Later = append(m.Later, r.Shape)
	}
	m.progress(1)
	return err
}

// twin repeats an emulated run in the simulator, from the same warm-up.
func (m *measurement) twin(ctx context.Context) (results.Metrics, error) {
	network, err := m.warmup.simulated(ctx)
	if err != nil {
		return nil, err
	}
	twin := &measurement{network: network, warmup: m.warmup, progress: func(float64) {}}
	twin.Optimum = m.Optimum
	if err := twin.measure(ctx); err != nil {
		return nil, err
	}
	err = twin.collect(ctx)
	return twin.Metrics(), err
}
