package orchestrator

import (
	"context"
	"errors"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/slurm"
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
	s := &sweep{observer: observer{Options: o}}
	e, err := s.findFolder(ctx, e)
	if err != nil {
		return nil, err
	}
	needs, err := s.needs(ctx, e)
	if err != nil {
		return nil, err
	}
	cluster, err := slurm.Connect(ctx, sbatch)
	if err != nil {
		return nil, blameInput(err)
	}
	if s.folder, err = s.openFolder(ctx, e); err != nil {
		return nil, err
	}
	work := slurm.Sweep{
		Folder: s.folder.Path(), Digest: s.folder.Digest(), Speedup: s.keptSpeedup(e),
		Collect: func() ([]int, error) { return s.collect(e) }, Note: s.note, Progress: o.Progress,
	}
	for _, r := range s.missing(e) {
		work.Runs = append(work.Runs, needs[r.Number])
	}
	err = blameInput(cluster.Run(ctx, work))
	if !errors.As(err, new(InputError)) {
		return s.finish(err)
	}
	if !o.Resume && !o.Extend {
		err = errors.Join(err, s.folder.Discard())
	}
	return nil, errors.Join(err, s.folder.Close())
}

// Submitted reports whether runs of a result folder have gone to Slurm.
func Submitted(folder string) bool { return slurm.Used(folder) }

// needs plans every run, and returns by number what each must ask of Slurm. Unlike
// a forecast it does not look at this host, which will make none of them.
func (s *sweep) needs(ctx context.Context, e *experiment.Experiment) (map[int]slurm.Run, error) {
	needs := map[int]slurm.Run{}
	var notes []string
	for _, runs := range byNetwork(e.Runs) {
		if runs[0].Backend == "docker" {
			return nil, InputError{runs[0].Blame("backend", errors.New("docker cannot run on Slurm, since its containers would be outside the job; use netns or sim"))}
		}
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		n, err := s.networks.get(&runs[0].Settings)
		if err != nil {
			return nil, err
		}
		a, err := appraise(n, runs)
		if err != nil {
			return nil, InputError{err}
		}
		notes = addNew(addNew(notes, a.network...), a.trace...)
		for i, r := range runs {
			needs[r.Number] = slurm.Run{Number: r.Number, Name: r.String(), Exclusive: backends[r.Backend].Realtime(), Memory: a.memory[i]}
		}
	}
	for _, text := range notes {
		s.note(text)
	}
	return needs, nil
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
func (s *sweep) takeOver(ctx context.Context) error {
	if err := slurm.Reclaim(ctx, s.folder.Path()); err != nil {
		return blameInput(err)
	}
	_, err := s.folder.Collect() // the last job may have ended since the folder was opened
	return err
}

func blameInput(err error) error {
	if errors.As(err, new(slurm.Refusal)) {
		return InputError{err}
	}
	return err
}
