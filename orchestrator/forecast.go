package orchestrator

import (
	"cmp"
	"context"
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
	Peak     float64           // the bytes that the whole sweep is expected to take
	// The doubts say what cannot be known, and may make Seconds or Peak wrong by more than a factor of two.
	TimeDoubts, MemoryDoubts []string
	// Obstacle says why this process cannot use a backend that is needed.
	Obstacle error

	room  float64 // for simulated runs' memory
	cores int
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
	free, budget := machine.Free(), machine.Budget()
	f := &Forecast{room: float64(budget.Bytes), cores: min(machine.Cores(), runtime.GOMAXPROCS(0))}
	for _, b := range planned {
		for _, j := range b.jobs {
			if err := j.checkMemory(b.nodes, free, budget); err != nil {
				return nil, InputError{err}
			}
			f.Memory = max(f.Memory, j.memory)
			f.TimeDoubts, f.MemoryDoubts = addNew(f.TimeDoubts, j.ofTime...), addNew(f.MemoryDoubts, j.ofMemory...)
		}
		f.describe(NetworkForecast{b.Topology, b.Summary, append(b.Notes, b.paceNotes()...)})
		f.Traces, f.Obstacle = addNew(f.Traces, b.traceNotes...), cmp.Or(f.Obstacle, backends[b.jobs[0].Backend].Ready())
	}
	f.addUp(planned)
	return f, nil
}

// addUp sets Seconds and Peak. Emulated runs come one at a time, and then the simulated ones together.
func (f *Forecast) addUp(planned []*batch) {
	var runs, nodes int
	var shared, longest, emulated float64 // seconds of the cores, seconds of one run, and bytes
	var simulated []float64               // bytes, by run
	for _, b := range planned {
		runs, nodes = runs+len(b.jobs), max(nodes, b.nodes)
		f.Seconds += b.planning + b.setupSeconds()
		if backends[b.jobs[0].Backend].Realtime() {
			f.Seconds += b.optima
		} else {
			shared += b.optima
		}
		for _, j := range b.jobs {
			seconds, bytes := j.seconds(&j.Settings, cmp.Or(j.Speedup, 1)), j.memory+j.garbage
			if backends[j.Backend].Realtime() {
				f.Seconds, emulated = f.Seconds+seconds, max(emulated, bytes)
			} else {
				shared, longest, simulated = shared+seconds, max(longest, seconds), append(simulated, bytes)
			}
		}
	}
	workers := f.workers(len(simulated))
	f.Seconds += max(shared/float64(workers), longest) + saveSeconds*float64(runs) + reportSeconds + min(layoutSeconds*float64(nodes)*float64(nodes), 1)
	slices.Sort(simulated)
	var together float64
	for _, bytes := range simulated[max(len(simulated)-workers, 0):] {
		together += bytes
	}
	f.Peak = programBytes + recordBytes*float64(runs) + max(emulated, together)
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
	seconds := j.seconds(&j.Settings, speedup)
	if !backends[j.Backend].Realtime() {
		seconds /= float64(f.workers(runs))
	}
	return seconds + saveSeconds
}

// workers returns how many simulated runs go on at once: one a core, as far as
// memory allows. The garbage collector may double a run's.
func (f *Forecast) workers(runs int) int {
	return max(1, int(min(float64(f.cores), float64(runs), f.room/(2*max(f.Memory, 1)))))
}
