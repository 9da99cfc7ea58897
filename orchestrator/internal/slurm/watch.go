package slurm

import (
	"context"
	"fmt"
	"slices"
	"time"
)

const (
	// Everybody shares the controller, so it is asked ever less often.
	shortestPause    = time.Second
	folderPause      = 5 * time.Second
	controllerPause  = time.Minute
	mostLostRequests = 5
	// A shared file system may take this long to show what another host wrote.
	staleFor = 70 * time.Second
)

// watch is a sweep under way.
type watch struct {
	Sweep
	cluster *Cluster
	claim   *claim
	program program

	missing map[int]*attempt // by run
	tasks   []task           // the queue's last answer
	earlier map[string]bool  // the jobs that were there at its first
	jobs    []string         // those that were submitted or re-attached to
	noted   map[string]bool

	most    int   // tasks in the next array
	idle    bool  // the user had no jobs when a single task was last refused
	lost    int   // submissions in a row that got no answer
	refusal error // ends all submitting
}

// attempt is what is known of a run that is not done.
type attempt struct {
	task             // as last seen; without a job if there is none yet
	queued bool      // a task for the run has not ended, be it an earlier one
	over   time.Time // since when it has had a task, and none is queued
	failed bool
}

// follow returns when nothing is left to wait for.
func (w *watch) follow(ctx context.Context) error {
	began := time.Now()
	var asked time.Time
	for {
		pause := max(time.Since(began)/8, shortestPause)
		// The queue comes before the folder, which then has the run of any task that ended.
		answered := false
		if time.Since(asked) >= min(pause, controllerPause) || len(w.missing) == 0 {
			answered, asked = w.ask(ctx), time.Now()
			if len(w.missing) == 0 {
				return nil
			}
		}
		finished, err := w.Collect()
		if err != nil {
			return err
		}
		for _, number := range finished {
			delete(w.missing, number)
		}
		if len(w.missing) == 0 {
			continue
		}
		if answered {
			w.submit(ctx)
			if w.settle() {
				return nil
			}
		}
		w.show()
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(min(pause, folderPause)):
		}
	}
}

// ask reads the queue. Without an answer nothing is concluded, and nothing submitted.
func (w *watch) ask(ctx context.Context) (answered bool) {
	tasks, err := w.claim.queue(ctx)
	if err != nil {
		w.noteSilence(ctx, err)
		return false
	}
	if w.tasks = tasks; w.earlier == nil {
		w.earlier = map[string]bool{}
		for _, t := range tasks {
			w.earlier[t.job] = true
		}
		if jobs := liveJobs(slices.DeleteFunc(slices.Clone(tasks), func(t task) bool { return !t.mayFinish() })); len(jobs) > 0 {
			w.Note("re-attached to " + nameJobs(jobs))
		}
	}
	for _, a := range w.missing {
		a.queued = false
	}
	for _, t := range tasks {
		if a := w.missing[t.run]; a != nil {
			w.observe(a, t)
		}
	}
	return true
}

func (w *watch) observe(a *attempt, t task) {
	a.queued = a.queued || !t.ended()
	// The last case is a submission whose answer was lost.
	if t.mayFinish() || t.job == a.job || a.job == "" && !w.earlier[t.job] {
		w.assign(a, t)
	}
	if t.state == "PENDING" && !slices.Contains([]string{"None", "Priority", "Resources"}, t.reason) {
		w.noteOnce(fmt.Sprintf("job %s is waiting: %s", t.job, t.reason))
	}
}

func (w *watch) assign(a *attempt, t task) {
	if a.task = t; !slices.Contains(w.jobs, t.job) {
		w.jobs = append(w.jobs, t.job)
	}
}

// settle notes the runs that have failed, and reports whether all the missing ones
// have, or cannot be submitted.
func (w *watch) settle() bool {
	settled := true
	for _, r := range w.runs(func(*attempt) bool { return true }) {
		a := w.missing[r.Number]
		switch {
		case a.queued:
			a.over, a.failed = time.Time{}, false
		case a.job != "" && a.over.IsZero():
			a.over = time.Now()
		}
		if !a.failed && !a.over.IsZero() && (a.state != "COMPLETED" || time.Since(a.over) > staleFor) {
			a.failed = true
			w.Note(a.describe(r))
		}
		settled = settled && (a.failed || a.job == "" && w.refusal != nil)
	}
	if !settled && len(w.jobs) > 0 {
		w.noteOnce("Ctrl-C cancels. If this terminal closes the jobs go on, and the same command with --resume re-attaches")
	}
	return settled
}

// runs returns the missing runs that pass a test, in order.
func (w *watch) runs(test func(*attempt) bool) (runs []Run) {
	for _, r := range w.Runs {
		if a := w.missing[r.Number]; a != nil && test(a) {
			runs = append(runs, r)
		}
	}
	return runs
}

func (w *watch) show() {
	if w.Progress == nil {
		return
	}
	running := len(w.runs(func(a *attempt) bool { return a.queued && a.state == "RUNNING" }))
	failed := len(w.runs(func(a *attempt) bool { return a.failed }))
	done := len(w.Runs) - len(w.missing)
	w.Progress(float64(done+failed)/float64(len(w.Runs)), fmt.Sprintf("%d done, %d running, %d waiting", done, running, len(w.missing)-running-failed))
}

func (w *watch) noteSilence(ctx context.Context, err error) {
	if ctx.Err() == nil {
		w.noteOnce(fmt.Sprintf("no answer from Slurm, still trying: %v", err))
	}
}

func (w *watch) noteOnce(text string) {
	if !w.noted[text] {
		w.Note(text)
	}
	w.noted[text] = true
}
