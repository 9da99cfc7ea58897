package orchestrator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

// sweep is an experiment under way.
type sweep struct {
	observer
	networks networks
	folder   *results.Folder
	mismatch sync.Once // warns of a cachenet-node of another build
	existing bool      // the folder is resumed or extended
	auto     float64   // the speedup of runs that leave it to us
}

// missing returns the runs that the folder lacks.
func (s *sweep) missing(e *experiment.Experiment) []*experiment.Run {
	done := s.folder.Runs()
	if len(done) > 0 {
		s.note(fmt.Sprintf("resuming %s: %d of %d runs are done", s.folder.Path(), len(done), len(e.Runs)))
	}
	if len(done) < len(e.Runs) {
		s.noteOtherBuild(done)
	}
	return slices.DeleteFunc(slices.Clone(e.Runs), func(r *experiment.Run) bool {
		_, found := slices.BinarySearchFunc(done, r.Number, func(d *results.Run, number int) int { return d.Number - number })
		return found
	})
}

// finish summarizes and closes the folder, whatever error has ended the sweep.
func (s *sweep) finish(err error) (*Outcome, error) {
	err = errors.Join(err, s.folder.Summarize(), s.folder.Close())
	return &Outcome{s.folder.Path(), s.folder.Runs()}, err
}

// run makes the real-time runs one at a time, and then the others on all cores.
func (s *sweep) run(ctx context.Context, todo []*experiment.Run, f *Forecast) error {
	for _, r := range todo {
		s.expect(r, f.seconds(r, s.speedup(r), len(todo)))
	}
	var simulated []*experiment.Run
	for _, runs := range byNetwork(todo) {
		if !backends[runs[0].Backend].Realtime() {
			simulated = append(simulated, runs...)
		} else if err := s.runOnOneNetwork(ctx, runs); err != nil {
			return err
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(f.workers(len(simulated)))
	for one := range slices.Chunk(simulated, 1) {
		group.Go(func() error { return s.runOnOneNetwork(ctx, one) })
	}
	return group.Wait()
}

func (s *sweep) speedup(r *experiment.Run) float64 { return cmp.Or(r.Speedup, s.auto, 1) }

func (s *sweep) runOnOneNetwork(ctx context.Context, runs []*experiment.Run) (err error) {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	began := time.Now()
	b, err := s.build(ctx, &runs[0].Settings, s.speedup(runs[0]))
	if err != nil {
		return fmt.Errorf("build %s: %w", runs[0].Topology, err)
	}
	defer func() { err = errors.Join(err, b.close()) }()
	build := time.Since(began)

	for i, r := range runs {
		m, err := b.measure(ctx, &r.Settings, s.track(r))
		if err != nil {
			return fmt.Errorf("run %d (%s): %w", r.Number, r, err)
		}
		m.seconds.Build, build = build.Seconds(), 0
		var closeErr error
		if i == len(runs)-1 {
			began := time.Now()
			closeErr = b.close()
			m.seconds.Teardown = time.Since(began).Seconds()
		}
		if err := errors.Join(s.record(ctx, r, b, m), closeErr); err != nil {
			return err
		}
	}
	return nil
}

// record completes a measured run, with its twin if it has one, and saves it.
func (s *sweep) record(ctx context.Context, r *experiment.Run, b *built, m *measurement) error {
	record := m.describe(r, b)
	if r.Twin && b.realtime {
		var err error
		if record.Twin, err = m.twin(ctx); err != nil {
			return fmt.Errorf("the twin of run %d: %w", r.Number, err)
		}
	}
	topology, err := b.plan.JSON()
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.folder.Add(record, &m.Observation, topology); err != nil {
		return fmt.Errorf("save run %d: %w", r.Number, err)
	}
	s.finished(record, r)
	return nil
}
