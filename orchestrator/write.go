package orchestrator

import (
	"context"
	"fmt"

	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/results"
)

// write completes a measured run, with its twin if it has one, and saves it.
func (s *sweep) write(ctx context.Context, r *experiment.Run, b *built, m *measurement) error {
	m.seconds.Build, m.seconds.Teardown, b.building = b.building, b.teardown, 0
	noOptimum, err := interrupt.Wait(ctx, func() (string, error) { return m.findOptimum(), nil })
	if err != nil {
		return err
	}
	record := m.describe(r, b)
	record.Optimum, record.NoOptimum = m.Optimum, noOptimum
	if r.Twin && backends[r.Backend].Realtime() {
		if record.Twin, err = m.twin(ctx); err != nil {
			return fmt.Errorf("the twin of run %d: %w", r.Number, err)
		}
	}
	topology, err := interrupt.Wait(ctx, b.plan.JSON)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	save := s.folder.Add
	if s.repeats(r) {
		save = s.folder.Replace
	}
	if err := save(record, &m.Observation, topology); err != nil {
		return fmt.Errorf("save run %d: %w", r.Number, err)
	}
	s.finished(record, r)
	return nil
}

// findOptimum adds the optimum to the observation, or returns why there is none. It comes
// after the measurement, so that solving never competes with an emulated network.
func (m *measurement) findOptimum() (whyNot string) {
	best, err := m.warmup.plan.Optimum()
	if err != nil {
		return err.Error()
	}
	m.Optimum = &results.Optimum{
		MeanHops: best.Uncached - best.Saved, UncachedHops: best.Uncached,
		HopReduction: best.Saved / best.Uncached, Bound: best.Bound / best.Uncached,
	}
	return ""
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
		Reference: r.HasReference(),
		Seed:      r.Seed, Swept: r.Swept, Events: events, Speedup: b.speedup, Shaper: b.network.Shaper(),
		Metrics: m.Metrics(), Fidelity: m.Fidelity(), Bounds: m.Bounds(),
		Version: version.String(), Programs: b.programs, Host: machine.Describe(), Seconds: m.seconds,
	}
	record.SizesDiffer = r.Workload.DrawsSizes()
	if t := r.Workload.Trace; t != nil {
		record.SizesDiffer = t.Smallest != t.Largest
	}
	if m.Host != nil {
		record.Workers = m.Host.Workers
	}
	m.warmup.describe(record, &m.Observation)
	return record
}
