package slurm

import (
	"context"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
)

// submit sends off the runs that have had no task, as far as Slurm takes them. It never
// tells how much room there is, and others' jobs change that. So arrays double until one
// is refused, and then halve; what is left waits for the next look at the queue.
func (w *watch) submit(ctx context.Context) {
	for growth := 2; w.refusal == nil && ctx.Err() == nil; {
		unsent := w.runs(func(a *attempt) bool { return a.job == "" && !a.queued })
		if len(unsent) == 0 {
			return
		}
		next := firstArray(unsent, w.cluster.arraySize, w.most)
		job, err := w.cluster.submit(ctx, w.claim, w.program, next, w.Flags)
		switch {
		case err == nil:
			w.submitted(job, next)
			w.most = min(growth*w.most, w.cluster.arraySize)
		case unreachable.MatchString(err.Error()) && w.lost < mostLostRequests:
			// The job may have been accepted all the same. The queue will tell.
			w.noteSilence(ctx, err)
			w.lost++
			return
		case clusterFull.MatchString(err.Error()):
			// So may this one, if sbatch woke before it was stopped.
			w.submitLess(next, "the cluster is at its limit of jobs (MaxJobCount)")
			return
		case overSubmitLimit.MatchString(err.Error()) && !w.neverFits(ctx, next, err):
			if w.submitLess(next, fmt.Sprintf("Slurm limits your jobs (%s)", overSubmitLimit.FindString(err.Error()))); len(next.runs) == 1 {
				return
			}
			growth = 1
		default:
			w.refusal = fmt.Errorf("cannot submit with %s: %w", strings.Join(w.cluster.resources(next.runs), " "), err)
			if len(w.runs(func(a *attempt) bool { return a.queued })) > 0 {
				w.Note(w.refusal.Error() + "; waiting for the runs that were accepted")
			}
		}
	}
}

func (w *watch) submitLess(refused array, why string) {
	w.most = max(len(refused.runs)/2, 1)
	w.noteOnce(why + ", so runs are submitted as other jobs end; keep this running, or --resume later")
}

// neverFits reports whether a limit lets the user have no job at all, which is how sites
// close an account. It looks twice, since a job may have ended just after the refusal.
func (w *watch) neverFits(ctx context.Context, refused array, err error) bool {
	if len(refused.runs) > 1 || !overOwnLimit.MatchString(err.Error()) {
		return false
	}
	wasIdle := w.idle
	w.idle = w.claim.userIsIdle(ctx)
	return wasIdle && w.idle
}

func (w *watch) submitted(job string, a array) {
	for _, r := range a.runs {
		w.assign(w.missing[r.Number], task{job: job, index: r.Number - a.offset, run: r.Number, state: "PENDING"})
		w.missing[r.Number].queued = true
	}
	w.lost, w.idle = 0, false
	w.Note(fmt.Sprintf("submitted %s %s as job %s", words.Noun(len(a.runs), "run"), ranges(a.runs, 0), job))
}
