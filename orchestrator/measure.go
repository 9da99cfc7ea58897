package orchestrator

import (
	"context"
	"errors"
	"fmt"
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
	warmup  *warmup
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
	warming, counting := phaseSeconds(s, b.plan.MeanHops(), b.speedup)
	part := warming / (warming + counting)
	m := &measurement{warmup: &warmup{settings: s, plan: p, progress: func(share float64) { progress(part * share) }}}
	began := time.Now()
	if err := m.warmup.run(ctx, b.network); err != nil {
		return nil, fmt.Errorf("warm-up: %w", err)
	}
	if m.warmup.objects > 0 {
		m.seconds.Warmup = time.Since(began).Seconds()
	}
	began = time.Now()
	m.Observation, err = m.warmup.count(ctx, b.network, func(share float64) { progress(part + (1-part)*min(share, 1)) })
	m.Speedup, m.seconds.Measure = b.speedup, time.Since(began).Seconds()
	progress(1)
	return m, err
}

// twin repeats an emulated run in the simulator, from the same warm-up.
func (m *measurement) twin(ctx context.Context) (results.Metrics, error) {
	network, err := m.warmup.simulated(ctx)
	if err != nil {
		return nil, err
	}
	o, err := m.warmup.count(ctx, network, func(float64) {})
	return o.Metrics(), err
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

// count plays the measured phase on a network that has been through the warm-up.
func (w *warmup) count(ctx context.Context, network backend.Network, progress func(share float64)) (results.Observation, error) {
	p, phase := w.plan, w.measured()
	if err := network.Play(ctx, phase, progress); err != nil {
		return results.Observation{}, err
	}
	counts, host, err := network.Collect(ctx)
	o := results.Observation{
		Requests: phase.Requests, Span: phase.Span, Interval: phase.Interval, Watching: w.settings.Watched() != 0, Host: host,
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
	record := &results.Run{
		Format: results.Format, Number: r.Number,
		Backend: r.Backend, Topology: r.Topology.String(), Nodes: len(m.Nodes),
		Strategy: policy.Strategy, Replacement: policy.Replacement, CacheSize: r.Cache.Size.Chunks(&r.Workload),
		Seed: r.Seed, Swept: r.Swept, Events: events, Speedup: b.speedup, Shaper: b.network.Shaper(),
		Metrics: m.Metrics(), Fidelity: m.Fidelity(), Bounds: m.Bounds(),
		Version: version.String(), Programs: b.programs, Host: machine.Describe(), Seconds: m.seconds,
	}
	if m.Host != nil {
		record.Workers = m.Host.Workers
	}
	m.warmup.describe(record, &m.Observation)
	return record
}
