package orchestrator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/results"
)

// sweep is an experiment under way.
type sweep struct {
	observer
	planner
	folder   *results.Folder
	mismatch sync.Once // warns of a cachenet-node of another build
	existing bool      // the folder is resumed or extended
	pace     []string  // as key=value: where speedup and workers differ from the folder's
	auto     float64   // the speedup of runs that leave it to us
}

func newSweep(o Options) *sweep { return &sweep{observer: observer{Options: o}} }

// missing returns the jobs whose runs the folder lacks, and those that are to be repeated.
func (s *sweep) missing(jobs []*job) []*job {
	done, repeats := s.folder.Runs(), 0
	todo := slices.DeleteFunc(slices.Clone(jobs), func(j *job) bool {
		_, found := slices.BinarySearchFunc(done, j.Number, func(d *results.Run, number int) int { return d.Number - number })
		if found && s.repeats(j.Run) {
			repeats++
			return false
		}
		return found
	})
	if len(done) > 0 {
		s.note(fmt.Sprintf("resuming %s: %d of %d runs are done", s.folder.Path(), len(done), len(jobs)))
	}
	if s.Redo {
		s.note("repeating " + words.Count(repeats, "degraded run"))
	}
	if len(todo) > 0 {
		if s.noteOtherBuild(done); s.pace != nil {
			s.note(fmt.Sprintf("these runs have %s; each run.json records its own, and %s stays as it is", words.List(s.pace), results.ExperimentFile))
		}
	}
	return todo
}

// finish summarizes and closes the folder, whatever error has ended the sweep.
func (s *sweep) finish(err error) (*Outcome, error) {
	err = errors.Join(err, s.folder.Summarize(), s.folder.Close())
	return &Outcome{s.folder.Path(), s.folder.Runs()}, err
}

// runBatches makes the real-time runs one at a time, and then the others on all cores.
func (s *sweep) runBatches(ctx context.Context, jobs []*job, f *Forecast) error {
	for _, j := range jobs {
		s.expect(j.Run, f.seconds(j, s.speedup(j), len(jobs)))
	}
	var simulated []*job
	for _, b := range batches(jobs) {
		if !backends[b.jobs[0].Backend].Realtime() {
			simulated = append(simulated, b.jobs...)
		} else if err := s.runBatch(ctx, b.jobs); err != nil {
			return err
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(f.workers(len(simulated)))
	for one := range slices.Chunk(simulated, 1) {
		group.Go(func() error { return s.runBatch(ctx, one) })
	}
	return group.Wait()
}

func (s *sweep) speedup(j *job) float64 { return cmp.Or(j.Speedup, s.auto, 1) }

// noteOtherBuild warns before runs are added to those of another cachenet.
func (s *sweep) noteOtherBuild(done []*results.Run) {
	hash, err := version.Hash()
	i := slices.IndexFunc(done, func(r *results.Run) bool { return r.Programs.Cachenet != hash })
	if err == nil && i >= 0 {
		s.note(fmt.Sprintf("warning: run %d was made by another build of cachenet; if a policy has changed since, use a new folder", done[i].Number))
	}
}
