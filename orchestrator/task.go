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
// saved in the folder o.Out, and the task comes from the batch script. A task may
// be repeated: a run that is finished stays as it is.
func RunTask(ctx context.Context, e *experiment.Experiment, o Options, task string) error {
	s := &sweep{observer: observer{Options: o}}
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
	r, alone := e.Runs[t.Run-1], *e
	alone.Runs = []*experiment.Run{r}
	forecast, err := s.networks.forecast(ctx, &alone)
	if err != nil {
		return err
	}
	if forecast.Obstacle != nil {
		return fmt.Errorf("this compute node cannot emulate: %w", forecast.Obstacle)
	}
	if automatic(r) {
		s.auto, err = slurm.AgreeOnSpeedup(o.Out, func() (float64, error) { return s.findSpeedup(ctx, e, e.Runs) })
		if err != nil {
			return err
		}
		s.note(fmt.Sprintf("the whole sweep's speedup: %v", s.auto))
	}
	s.note(fmt.Sprintf("making run %d, %s", r.Number, r))
	return s.run(ctx, alone.Runs, forecast)
}
