package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/words"
)

// ErrDetached is the cause of a context's end that leaves a sweep's jobs running.
var ErrDetached = errors.New("detached")

// Run is a run to be made, and what it needs.
type Run struct {
	Number    int
	Name      string
	Exclusive bool    // it needs a node to itself
	Memory    float64 // the bytes that it is expected to hold
}

// Sweep is the runs that a result folder lacks. The caller holds the folder's lock.
type Sweep struct {
	Folder, Digest string
	Runs           []Run    // in order of number
	Speedup        float64  // the automatic one of the runs that are done, or 0
	Flags          []string // of `cachenet run`, for each task

	Collect  func() ([]int, error) // the runs that came into the folder since the last call
	Note     func(text string)
	Progress func(share float64, doing string) // may be nil
}

// Run submits each run that has no task in the queue, once, and waits until every
// run is done or has failed. When the context ends it cancels them.
func (c *Cluster) Run(ctx context.Context, s Sweep) error {
	if len(s.Runs) == 0 {
		return Reclaim(ctx, s.Folder)
	}
	fresh := !Used(s.Folder)
	w, err := c.prepare(ctx, s)
	if err != nil {
		return err
	}
	switch err := w.follow(ctx); {
	case ctx.Err() != nil && !errors.Is(context.Cause(ctx), ErrDetached):
		return errors.Join(ctx.Err(), w.cancel(context.WithoutCancel(ctx)))
	case err != nil:
		s.Note("the jobs go on; --resume --on slurm re-attaches")
		return err
	case w.refusal != nil && len(w.jobs) == 0 && !unreachable.MatchString(w.refusal.Error()):
		err = errors.Join(Refusal{w.refusal}, release(s.Folder))
		if fresh {
			err = errors.Join(err, os.Remove(filepath.Join(s.Folder, subfolder, scriptFile)), os.Remove(filepath.Join(s.Folder, subfolder)))
		}
		return err
	}
	w.dropPending(ctx)
	return errors.Join(w.failures(), w.refusal, release(s.Folder))
}

func (c *Cluster) prepare(ctx context.Context, s Sweep) (w *watch, err error) {
	w = &watch{Sweep: s, cluster: c, missing: map[int]*attempt{}, noted: map[string]bool{}, most: c.arraySize}
	for _, r := range s.Runs {
		w.missing[r.Number] = new(attempt)
	}
	if w.program, err = thisProgram(); err != nil {
		return nil, err
	}
	if w.claim, err = c.claim(ctx, s.Folder, s.Digest); err != nil {
		return nil, err
	}
	if s.Speedup > 0 {
		if _, err := AgreeOnSpeedup(s.Folder, func() (float64, error) { return s.Speedup, nil }); err != nil {
			return nil, err
		}
	}
	for _, name := range ignoredVariables {
		if _, set := os.LookupEnv(name); set {
			s.Note(name + " is ignored, since cachenet sets that option itself")
		}
	}
	return w, disk.WriteFile(filepath.Join(s.Folder, subfolder, scriptFile), script)
}

// dropPending cancels tasks whose runs are done, as when one was requeued just as
// it finished. If that fails they start, find their runs, and end.
func (w *watch) dropPending(ctx context.Context) {
	if slices.ContainsFunc(w.tasks, func(t task) bool { return t.state == "PENDING" }) {
		_, _ = call(ctx, "scancel", append([]string{"--state=PENDING"}, liveJobs(w.tasks)...)...)
	}
}

// cancel ends the sweep's jobs, and waits until they have left their nodes. An
// interrupted program prints no error, so what goes wrong is a note.
func (w *watch) cancel(ctx context.Context) error {
	const patience = time.Minute // twice Slurm's usual KillWait
	var cancelled []string
	for began := time.Now(); ; time.Sleep(time.Second) {
		tasks, err := w.claim.queue(ctx)
		jobs := liveJobs(tasks)
		if err == nil && len(jobs) == 0 {
			_, err = w.Collect()
			return errors.Join(err, release(w.Folder))
		}
		if err != nil {
			jobs = w.jobs
		}
		if slices.ContainsFunc(jobs, func(job string) bool { return !slices.Contains(cancelled, job) }) {
			w.Note("cancelling " + nameJobs(jobs))
			if _, cancelErr := call(ctx, "scancel", jobs...); cancelErr != nil {
				w.Note(fmt.Sprintf("%v; the jobs go on until `scancel %s`", cancelErr, strings.Join(jobs, " ")))
				return cancelErr
			}
			cancelled = jobs
		}
		if err != nil || time.Since(began) > patience {
			w.Note("the jobs were not seen to end; squeue shows whether they have")
			return err
		}
	}
}

func nameJobs(jobs []string) string {
	return words.Noun(len(jobs), "job") + " " + strings.Join(jobs, ", ")
}
