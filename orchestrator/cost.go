package orchestrator

import (
	"fmt"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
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

// setupSeconds estimates how long the batch's network takes to build and to take down.
func (b *batch) setupSeconds() float64 {
	switch first := b.jobs[0]; {
	case !backends[first.Backend].Realtime():
		return 0
	case first.Workers == experiment.WorkerPerNode:
		return buildSeconds * float64(b.nodes)
	}
	return spawnSeconds * float64(b.nodes)
}

// phaseSeconds estimates how long a run warms up and counts, as if no cache ever hit.
func phaseSeconds(s *experiment.Settings, hops, speedup float64) (warming, counting float64) {
	w := s.Workload
	w.Warmup = expectedWarmup(s)
	seconds := func(backend string, objects int, span time.Duration) float64 {
		if backends[backend].Realtime() {
			return span.Seconds() / speedup
		}
		return 2 * hops * float64(objects) * float64(w.Chunks) * crossingSeconds
	}
	warmup, measure := w.Spans()
	return seconds(warmupBackend(s), w.Warmup, warmup), seconds(s.Backend, w.Requests, measure)
}

// paceNotes warns of runs on namespaces that are likely to need more CPU than this host has.
func (b *batch) paceNotes() []string {
	var packets float64 // a second, in the busiest run
	for _, j := range b.jobs {
		packets = max(packets, 2*j.hops*j.Workload.Rate*float64(j.Workload.Chunks)*j.Speedup)
	}
	cores, shared := float64(machine.Cores()), packets*packetSeconds
	separate := min(packets*wakeSeconds, shared+wakeShare*float64(b.nodes))
	switch lead := fmt.Sprintf("up to %.0f packets a second may be too many for %v cores", packets, cores); {
	case b.jobs[0].Backend != "netns":
	case b.jobs[0].Workers == experiment.WorkerPerNode && separate > 0.8*cores:
		return []string{lead + " with a process for each node; try --set workers=cores before a lower speedup"}
	case shared > cores:
		return []string{lead + "; if the runs are degraded, lower the speedup"}
	}
	return nil
}
