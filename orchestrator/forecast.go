package orchestrator

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Forecast is what an experiment is expected to take.
type Forecast struct {
	Networks []NetworkForecast // those that differ in their summaries
	Traces   []string          // how each is read
	Seconds  float64           // of the wall clock, with an automatic speedup taken as 1
	Memory   float64           // the bytes that the largest run may need
	// Obstacle says why this process cannot use a backend that is needed.
	Obstacle error
}

// NetworkForecast describes one of an experiment's networks.
type NetworkForecast struct {
	Topology, Summary string
	Notes             []string // what was cleaned up in its file, and what is estimated
}

// Check plans every run of an experiment, without building anything.
func Check(ctx context.Context, e *experiment.Experiment) (*Forecast, error) {
	return new(planner).planHere(ctx, newJobs(e.Runs))
}

// planHere plans jobs for this host, and forecasts what they will take on it.
func (p *planner) planHere(ctx context.Context, jobs []*job) (*Forecast, error) {
	planned, err := p.plan(ctx, jobs, func(r *experiment.Run, n *plan.Network) error {
		if err := backends[r.Backend].Fits(n); err != nil {
			return r.Blame("topology", err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	f := new(Forecast)
	for _, b := range planned {
		if err := f.add(b); err != nil {
			return nil, InputError{err}
		}
	}
	return f, nil
}

func (f *Forecast) add(b *batch) error {
	f.describe(NetworkForecast{b.Topology, b.Summary, append(b.Notes, b.paceNotes()...)})
	f.Traces, f.Obstacle = addNew(f.Traces, b.traceNotes...), cmp.Or(f.Obstacle, backends[b.jobs[0].Backend].Ready())
	f.Seconds += b.setupSeconds()
	free := float64(machine.FreeMemory())
	for _, j := range b.jobs {
		if j.memory > free {
			return j.Blame("cache.size", fmt.Errorf("%d nodes and their caches may need %.1f GiB of memory, and %.1f GiB is free; "+
				"add memory or raise the cgroup's limit, or shrink the network, the caches or workload.chunk_size", b.nodes, j.memory/(1<<30), free/(1<<30)))
		}
		f.Memory = max(f.Memory, j.memory)
		f.Seconds += f.seconds(j, cmp.Or(j.Speedup, 1), len(b.jobs))
	}
	return nil
}

// describe adds a network, unless one reads the same; that one then gets its notes.
func (f *Forecast) describe(n NetworkForecast) {
	i := slices.IndexFunc(f.Networks, func(d NetworkForecast) bool { return d.Topology == n.Topology && d.Summary == n.Summary })
	if i < 0 {
		f.Networks = append(f.Networks, n)
	} else {
		f.Networks[i].Notes = addNew(f.Networks[i].Notes, n.Notes...)
	}
}

func (f *Forecast) notes() (notes []string) {
	for _, n := range f.Networks {
		notes = append(notes, n.Notes...)
	}
	return append(notes, f.Traces...)
}

// seconds estimates what a run adds to the time of a sweep of so many.
func (f *Forecast) seconds(j *job, speedup float64, runs int) float64 {
	warming, counting := phaseSeconds(&j.Settings, j.hops, speedup)
	if !backends[j.Backend].Realtime() {
		return (warming + counting) / float64(f.workers(runs))
	}
	return warming + counting
}

// workers returns how many simulated runs go on at once: one a core, as far as
// memory allows. The garbage collector may double a run's.
func (f *Forecast) workers(runs int) int {
	room := float64(machine.FreeMemory()) / (2 * max(f.Memory, 1))
	return max(1, int(min(float64(min(machine.Cores(), runtime.GOMAXPROCS(0))), float64(runs), room)))
}
