package orchestrator

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Rough costs, for forecasts alone.
const (
	buildSeconds    = 0.01   // a node, up and down
	crossingSeconds = 0.2e-6 // a packet over a simulated link
)

// Forecast is what an experiment is expected to take.
type Forecast struct {
	Networks []NetworkForecast // those that differ in their summaries
	Traces   []string          // how each is read
	Seconds  float64           // of the wall clock, with an automatic speedup taken as 1
	Memory   float64           // the bytes that the largest run may need
	// Obstacle says why this process cannot use a backend that is needed.
	Obstacle error

	hops map[int]float64 // by run: from a consumer to a producer, on average
}

// NetworkForecast describes one of an experiment's networks.
type NetworkForecast struct {
	Topology, Summary string
	Notes             []string // what was cleaned up in its file, and what is estimated
}

// Check plans every run of an experiment, without building anything.
func Check(ctx context.Context, e *experiment.Experiment) (*Forecast, error) {
	return new(networks).forecast(ctx, e)
}

func (ns *networks) forecast(ctx context.Context, e *experiment.Experiment) (*Forecast, error) {
	f := &Forecast{hops: map[int]float64{}}
	for _, runs := range byNetwork(e.Runs) {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		n, err := ns.get(&runs[0].Settings)
		if err != nil {
			return nil, err
		}
		if err := f.add(n, runs); err != nil {
			return nil, InputError{err}
		}
	}
	return f, nil
}

func (f *Forecast) add(n *plan.Network, runs []*experiment.Run) error {
	first := runs[0]
	b := backends[first.Backend]
	if err := b.Fits(n); err != nil {
		return first.Blame("topology", err)
	}
	a, err := appraise(n, runs)
	if err != nil {
		return err
	}
	f.describe(NetworkForecast{first.Topology.String(), n.Graph.Summary(), a.network})
	f.Traces, f.Obstacle = addNew(f.Traces, a.trace...), cmp.Or(f.Obstacle, b.Ready())
	if b.Realtime() {
		f.Seconds += buildSeconds * float64(len(n.Ports))
	}
	free := float64(machine.FreeMemory())
	for i, r := range runs {
		if a.memory[i] > free {
			return r.Blame("cache.size", fmt.Errorf("%d nodes and their caches may need %.1f GiB of memory, and %.1f GiB is free; "+
				"add memory or raise the cgroup's limit, or shrink the network, the caches or workload.chunk_size", len(n.Ports), a.memory[i]/(1<<30), free/(1<<30)))
		}
		f.hops[r.Number] = a.hops
		f.Memory = max(f.Memory, a.memory[i])
		f.Seconds += f.seconds(r, cmp.Or(r.Speedup, 1), len(runs))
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

// seconds estimates what a run adds to the time of a sweep of so many.
func (f *Forecast) seconds(r *experiment.Run, speedup float64, runs int) float64 {
	warming, counting := phaseSeconds(&r.Settings, f.hops[r.Number], speedup)
	if !backends[r.Backend].Realtime() {
		return (warming + counting) / float64(f.workers(runs))
	}
	return warming + counting
}

// phaseSeconds estimates how long a run warms up and counts, as if no cache ever hit.
func phaseSeconds(s *experiment.Settings, hops, speedup float64) (warming, counting float64) {
	w := s.Workload
	w.Warmup = usualWarmup(s)
	seconds := func(backend string, objects int, span time.Duration) float64 {
		if backends[backend].Realtime() {
			return span.Seconds() / speedup
		}
		return 2 * hops * float64(objects) * float64(w.Chunks) * crossingSeconds
	}
	warmup, measure := w.Spans()
	return seconds(warmupBackend(s), w.Warmup, warmup), seconds(s.Backend, w.Requests, measure)
}

// workers returns how many simulated runs go on at once: one a core, as far as
// memory allows. The garbage collector may double a run's.
func (f *Forecast) workers(runs int) int {
	room := float64(machine.FreeMemory()) / (2 * max(f.Memory, 1))
	return max(1, int(min(float64(min(machine.Cores(), runtime.GOMAXPROCS(0))), float64(runs), room)))
}
