package orchestrator

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/results"
)

// built is a network that is up.
type built struct {
	network  backend.Network
	plan     *plan.Network
	realtime bool
	speedup  float64
	programs results.Programs
	close    func() error // may be called again
}

func (s *sweep) build(ctx context.Context, settings *experiment.Settings, speedup float64) (*built, error) {
	p, err := s.networks.get(settings)
	if err != nil {
		return nil, err
	}
	kind := backends[settings.Backend]
	network, err := kind.Build(ctx, p, speedup)
	if err != nil {
		return nil, err
	}
	b := &built{network: network, plan: p, realtime: kind.Realtime(), speedup: speedup}
	b.close = func() error {
		b.close = func() error { return nil }
		return network.Close()
	}
	if b.programs, err = s.programs(network); err != nil {
		return nil, errors.Join(err, b.close())
	}
	return b, nil
}

// measurement is what one run gave.
type measurement struct {
	results.Observation
	seconds results.Seconds
}

// measure makes one run: cold caches, the warm-up, then the counted requests.
func (b *built) measure(ctx context.Context, s *experiment.Settings, progress func(share float64)) (*measurement, error) {
	p, err := plan.NewRun(b.plan, s)
	if err != nil {
		return nil, err
	}
	if err := b.network.Configure(ctx, p); err != nil {
		return nil, err
	}
	m := new(measurement)
	play := func(phase *plan.Phase, seconds *float64) error {
		began := time.Now()
		err := b.network.Play(ctx, phase, func(share float64) {
			progress((float64(phase.From) + min(share, 1)*float64(phase.Span)) / float64(p.Warmup.Span+p.Measure.Span))
		})
		*seconds = time.Since(began).Seconds()
		return err
	}
	if s.Workload.Warmup > 0 {
		if err := play(&p.Warmup, &m.seconds.Warmup); err != nil {
			return nil, err
		}
	}
	if err := play(&p.Measure, &m.seconds.Measure); err != nil {
		return nil, err
	}
	progress(1)
	m.Observation, err = b.observe(ctx, p)
	m.Watching = s.Watched() != 0
	return m, err
}

// measureOnce makes a run on a network of its own, for a purpose of ours.
func (s *sweep) measureOnce(ctx context.Context, settings *experiment.Settings, speedup float64) (*measurement, error) {
	b, err := s.build(ctx, settings, speedup)
	if err != nil {
		return nil, err
	}
	m, err := b.measure(ctx, settings, func(float64) {})
	return m, errors.Join(err, b.close())
}

func (b *built) observe(ctx context.Context, p *plan.Run) (results.Observation, error) {
	counts, host, err := b.network.Collect(ctx)
	o := results.Observation{
		Requests: p.Measure.Requests, Span: p.Measure.Span, Interval: p.Measure.Interval, Host: host, Speedup: b.speedup,
	}
	for i, count := range counts {
		v := p.Graph.Nodes[i]
		n := results.Node{ID: v.ID, Label: v.Label, Role: string(v.Role), Node: count}
		if c := p.Caches[i]; c.Strategy != nil {
			n.Level, n.CacheSize, n.Strategy, n.Replacement = p.Level(i), c.Size, c.Strategy.String(), c.Eviction
		}
		o.Nodes = append(o.Nodes, n)
	}
	for _, l := range p.Links {
		o.Links = append(o.Links, results.Link{Nodes: l.Nodes, Faces: l.Faces, Shape: l.Shape})
	}
	for _, r := range p.Measure.Reshapes {
		o.Later = append(o.Later, r.Shape)
	}
	return o, err
}

func (m *measurement) describe(r *experiment.Run, b *built) *results.Run {
	policy, events := r.Policy(), []results.Event{}
	for _, e := range r.Events {
		events = append(events, results.Event{Time: e.At.Seconds(), Text: e.String()})
	}
	return &results.Run{
		Format: results.Format, Number: r.Number,
		Backend: r.Backend, Topology: r.Topology.String(), Nodes: len(m.Nodes),
		Strategy: policy.Strategy, Replacement: policy.Replacement, CacheSize: r.Cache.Size.Chunks(&r.Workload),
		Seed: r.Seed, Swept: r.Swept, Events: events, Speedup: b.speedup, Shaper: b.network.Shaper(),
		Metrics: m.Metrics(), Fidelity: m.Fidelity(),
		Version: version.String(), Programs: b.programs, Host: machine.Describe(), Seconds: m.seconds,
	}
}
