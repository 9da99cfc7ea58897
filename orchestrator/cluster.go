package orchestrator

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/slurm"
	"github.com/cachenet/cachenet/results"
)

// Slurm is what Submit passes on to sbatch.
type Slurm = slurm.Options

// ErrDetached is the cause to end Submit's context with if its jobs are to go on.
// Any other cause cancels them.
var ErrDetached = slurm.ErrDetached

// Submit is Run on a Slurm cluster: each run is a task of a job array, which calls
// RunTask through this program's `run --task`. Resuming re-attaches to the tasks
// that are still in the queue.
func Submit(ctx context.Context, e *experiment.Experiment, o Options, sbatch Slurm) (*Outcome, error) {
	s := newSweep(o)
	e, err := s.checkFolder(ctx, e)
	if err != nil {
		return nil, err
	}
	jobs := newJobs(e.Runs)
	if err := s.planForSlurm(ctx, jobs); err != nil {
		return nil, err
	}
	cluster, err := slurm.Connect(ctx, sbatch)
	if err != nil {
		return nil, classify(err)
	}
	if s.folder, err = s.openFolder(ctx, e); err != nil {
		return nil, err
	}
	work := slurm.Sweep{
		Folder: s.folder.Path(), Digest: s.folder.Digest(), Speedup: s.keptSpeedup(e), Flags: s.taskFlags(),
		Collect: func() ([]int, error) { return s.collect(e) }, Note: s.note, Progress: o.Progress,
	}
	for _, j := range s.missing(jobs) {
		work.Runs = append(work.Runs, slurm.Run{Number: j.Number, Name: j.String(), Exclusive: backends[j.Backend].Realtime(), Memory: j.memory})
	}
	err = classify(cluster.Run(ctx, work))
	if !errors.As(err, new(InputError)) {
		return s.finish(err)
	}
	if !o.continues() {
		err = errors.Join(err, s.folder.Discard())
	}
	return nil, errors.Join(err, s.folder.Close())
}

// Submitted reports whether runs of a result folder have gone to Slurm.
func Submitted(folder string) bool { return slurm.Used(folder) }

// planForSlurm is planHere without a look at this host, which will make none of the runs.
func (s *sweep) planForSlurm(ctx context.Context, jobs []*job) error {
	planned, err := s.plan(ctx, jobs, func(r *experiment.Run, _ *plan.Network) error {
		if r.Backend == "docker" {
			return r.Blame("backend", errors.New("docker cannot run on Slurm, since its containers would be outside the job; use netns or sim"))
		}
		return nil
	})
	var notes []string
	for _, b := range planned {
		notes = addNew(addNew(notes, b.Notes...), b.traceNotes...)
	}
	for _, text := range notes {
		s.note(text)
	}
	return err
}

// collect takes in the runs that tasks have finished, and returns their numbers.
func (s *sweep) collect(e *experiment.Experiment) (numbers []int, err error) {
	added, err := s.folder.Collect()
	for _, r := range added {
		if r.Number >= 1 && r.Number <= len(e.Runs) {
			s.finished(r, e.Runs[r.Number-1])
			numbers = append(numbers, r.Number)
		}
	}
	return numbers, err
}

// takeOver makes sure that no job will write to the folder any more.
func takeOver(ctx context.Context, folder *results.Folder) error {
	if err := slurm.Reclaim(ctx, folder.Path()); err != nil {
		return classify(err)
	}
	_, err := folder.Collect() // the last job may have ended since the folder was opened
	return err
}

// RunTask makes one run for Submit, on a compute node. The experiment is the one
// saved in the folder o.Out, and task is what the batch script gives to --task.
// A task may be repeated: a run that is finished stays as it is, unless o.Redo applies to it.
func RunTask(ctx context.Context, e *experiment.Experiment, o Options, task string) error {
	s := newSweep(o)
	t, err := slurm.ParseTaskSpec(task, len(e.Runs))
	if err != nil {
		return InputError{err}
	}
	if e, err = e.WithDefaultsOf(ctx, o.Out); err != nil {
		return err
	}
	if e, err = e.WithTopologiesOf(ctx, o.Out); err != nil {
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
	if s.folder.Has(t.Run) && !s.repeats(e.Runs[t.Run-1]) {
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
