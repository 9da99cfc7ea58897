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
	buildSeconds    = 0.01   // a node with a process of its own, up and down
	spawnSeconds    = 0.002  // one that shares a worker
	wakeSeconds     = 50e-6  // of CPU, for a packet that wakes a node's process
	wakeShare       = 0.03   // of a core: the most that a node's process spends on waking
	packetSeconds   = 7e-6   // of CPU, for a packet over a veth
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
	f.describe(NetworkForecast{first.Topology.String(), n.Graph.Summary(), append(a.network, paceNotes(n, a.hops, runs)...)})
	f.Traces, f.Obstacle = addNew(f.Traces, a.trace...), cmp.Or(f.Obstacle, b.Ready())
	if b.Realtime() && n.Workers == experiment.WorkerPerNode {
		f.Seconds += buildSeconds * float64(len(n.Ports))
	} else if b.Realtime() {
		f.Seconds += spawnSeconds * float64(len(n.Ports))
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

// paceNotes warns of runs on namespaces that are likely to need more CPU than this host has.
func paceNotes(n *plan.Network, hops float64, runs []*experiment.Run) []string {
	var packets float64 // a second, in the busiest run
	for _, r := range runs {
		packets = max(packets, 2*hops*r.Workload.Rate*float64(r.Workload.Chunks)*r.Speedup)
	}
	cores, shared := float64(machine.Cores()), packets*packetSeconds
	separate := min(packets*wakeSeconds, shared+wakeShare*float64(len(n.Ports)))
	switch lead := fmt.Sprintf("up to %.0f packets a second may be too many for %v cores", packets, cores); {
	case runs[0].Backend != "netns":
	case n.Workers == experiment.WorkerPerNode && separate > 0.8*cores:
		return []string{lead + " with a process for each node; try --set workers=cores before a lower speedup"}
	case shared > cores:
		return []string{lead + "; if the runs are degraded, lower the speedup"}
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
