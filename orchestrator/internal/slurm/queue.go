package slurm

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// task is one line of the queue.
type task struct {
	job                 string // of its array
	index, run          int
	state, node, reason string
}

func (t task) id() string { return fmt.Sprintf("%s_%d", t.job, t.index) }

// ended lists the final states, so that one of a later Slurm counts as alive.
func (t task) ended() bool {
	return slices.Contains([]string{
		"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT",
	}, t.state)
}

// mayFinish reports whether the task may yet make its run.
func (t task) mayFinish() bool { return !t.ended() && t.state != "COMPLETING" }

func (cl *claim) jobName(offset int) string { return fmt.Sprintf("%s+%d", cl.Name, offset) }

// queue returns the claim's tasks. Those that have ended stay for Slurm's MinJobAge,
// except that one cancelled while pending may vanish at once.
func (cl *claim) queue(ctx context.Context) ([]task, error) {
	out, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=all", "--user="+strconv.Itoa(cl.User), "--format=%j|%F|%K|%T|%N|%r")
	if err != nil {
		return nil, err
	}
	return cl.parseQueue(out)
}

// userIsIdle reports whether the user is known to have no job that has not ended.
func (cl *claim) userIsIdle(ctx context.Context) bool {
	out, err := call(ctx, "squeue", "--noheader", "--all", "--user="+strconv.Itoa(cl.User), "--format=%i")
	return err == nil && strings.TrimSpace(out) == ""
}

func (cl *claim) parseQueue(out string) (tasks []task, err error) {
	for line := range strings.Lines(out) {
		rest, ours := strings.CutPrefix(strings.TrimSpace(line), cl.Name+"+")
		fields := strings.SplitN(rest, "|", 6)
		if !ours || len(fields) < 6 {
			continue
		}
		offset, offsetErr := strconv.Atoi(fields[0])
		index, indexErr := strconv.Atoi(fields[2])
		t := task{fields[1], index, offset + index, fields[3], fields[4], fields[5]}
		if offsetErr == nil && indexErr == nil {
			tasks = append(tasks, t)
		} else if !t.ended() {
			return nil, fmt.Errorf("squeue printed %q, which is no task of an array", line)
		}
	}
	return tasks, nil
}

// liveJobs returns the jobs of the tasks that have not ended.
func liveJobs(tasks []task) (jobs []string) {
	for _, t := range tasks {
		if !t.ended() && !slices.Contains(jobs, t.job) {
			jobs = append(jobs, t.job)
		}
	}
	slices.Sort(jobs)
	return jobs
}
