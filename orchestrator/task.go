package orchestrator

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/slurm"
	"github.com/cachenet/cachenet/results"
)

// RunTask makes one run for Submit, on a compute node. The experiment is the one
// saved in the folder o.Out, and task is what the batch script gives to --task.
// A task may be repeated: a run that is finished stays as it is.
func RunTask(ctx context.Context, e *experiment.Experiment, o Options, task string) error {
	s := newSweep(o)
	t, err := slurm.ParseTaskSpec(task, len(e.Runs))
	if err != nil {
		return InputError{err}
	}
	if e, err = withFoldersDefaults(ctx, e, o.Out); err != nil {
		return err
	}
	if e, err = e.WithWarmupOf(ctx, filepath.Join(o.Out, results.ExperimentFile)); err != nil {
		return err
	}
	_, inputs, err := e.Save()
	if err != nil {
		return err
	}
	if s.folder, err = results.Join(o.Out, inputs); err != nil {
		return err
	}
	if s.folder.Has(t.Run) {
		s.note(fmt.Sprintf("run %d is done already", t.Run))
		return nil
	}
	if err := t.Check(o.Out, s.folder.Digest()); err != nil {
		return err
	}
	jobs := newJobs(e.Runs)
	r, mine := e.Runs[t.Run-1], jobs[t.Run-1:t.Run]
	forecast, err := s.planHere(ctx, mine)
	if err != nil {
		return err
	}
	if forecast.Obstacle != nil {
		return fmt.Errorf("this compute node cannot emulate: %w", forecast.Obstacle)
	}
	if automatic(r) {
		s.auto, err = slurm.AgreeOnSpeedup(o.Out, func() (float64, error) { return s.findSpeedup(ctx, e, jobs) })
		if err != nil {
			return err
		}
		s.note(fmt.Sprintf("the whole sweep's speedup: %v", s.auto))
	}
	s.note(fmt.Sprintf("making run %d, %s", r.Number, r))
	return s.runBatches(ctx, mine, forecast)
}
