package orchestrator

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Run carries out an experiment. Once there is a result folder it returns the
// outcome so far even with an error.
func Run(ctx context.Context, e *experiment.Experiment, o Options) (*Outcome, error) {
	s := newSweep(o)
	e, err := s.checkFolder(ctx, e)
	if err != nil {
		return nil, err
	}
	jobs := newJobs(e.Runs)
	forecast, err := s.planHere(ctx, jobs)
	if err != nil {
		return nil, err
	}
	if forecast.Obstacle != nil {
		return nil, forecast.Obstacle
	}
	if s.folder, err = s.openFolder(ctx, e); err != nil {
		return nil, err
	}
	if err := takeOver(ctx, s.folder); err != nil {
		return nil, errors.Join(err, s.folder.Close())
	}
	for _, text := range forecast.notes() {
		s.note(text)
	}
	jobs = s.missing(jobs)
	if s.auto, err = s.findSpeedup(ctx, e, jobs); err != nil {
		return s.finish(err)
	}
	return s.finish(s.runBatches(ctx, jobs, forecast))
}

// runBatch builds one network, and makes the jobs' runs on it in turn.
func (s *sweep) runBatch(ctx context.Context, jobs []*job) (err error) {
	if err := context.Cause(ctx); err != nil {
		return err
	}
	network, err := s.build(ctx, jobs[0], s.speedup(jobs[0]))
	if err != nil {
		return fmt.Errorf("build %s: %w", jobs[0].Topology, err)
	}
	defer func() { err = errors.Join(err, network.close()) }()
	for i, j := range jobs {
		if err := s.runJob(ctx, network, j, i == len(jobs)-1); err != nil {
			return err
		}
	}
	return nil
}

// runJob makes a job's run and saves it. After the last, it takes the network down.
func (s *sweep) runJob(ctx context.Context, network *built, j *job, last bool) (err error) {
	var log *os.File
	if j.Log == "requests" {
		if log, err = disk.Scratch(s.folder.Path()); err != nil {
			return fmt.Errorf("start the request log: %w", err)
		}
		defer func() { err = errors.Join(err, log.Close()) }()
	}
	m, err := network.run(ctx, j, log, s.track(j.Run), s.noteLocked)
	if err != nil {
		return fmt.Errorf("run %d (%s): %w", j.Number, j, err)
	}
	if last {
		err = network.close() // now, so that the run's record has the time that it took
	}
	return errors.Join(s.write(ctx, j.Run, network, m), err)
}

// run makes one run, from cold caches. Its requests go to log, unless that is nil.
func (b *built) run(ctx context.Context, j *job, log *os.File, progress func(share float64), note func(string)) (*measurement, error) {
	p, err := interrupt.Wait(ctx, func() (*plan.Run, error) { return j.planOn(b.plan) })
	if err != nil {
		return nil, err
	}
	user, err := startUserCode(p, j.Number, note)
	if err != nil {
		return nil, err
	}
	defer user.close()
	m, err := b.configure(ctx, p, &j.cost, progress)
	if err != nil {
		return nil, err
	}
	m.log = log
	if err := m.warmUp(ctx); err != nil {
		return nil, err
	}
	user.beginMeasuring()
	if err := m.measure(ctx); err != nil {
		return nil, err
	}
	if err := m.collect(ctx); err != nil {
		return nil, err
	}
	return m, errors.Join(m.checkLog(), user.finish(ctx))
}
