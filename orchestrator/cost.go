package orchestrator

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Rough costs in seconds, for forecasts alone, on the host of docs/performance.md.
const (
	buildSeconds  = 0.01  // a node with a process of its own, up and down
	spawnSeconds  = 0.002 // one that shares a worker
	wakeSeconds   = 50e-6 // of CPU, for a packet that wakes a node's process
	wakeShare     = 0.03  // of a core: the most that a node's process spends on waking
	packetSeconds = 7e-6  // of CPU, for a packet over a veth

	requestSeconds = 0.3e-6 // a simulated request, apart from its hops
	hopSeconds     = 0.3e-6 // its Interest and Data over a link, if all fits the CPU's caches
	lineSeconds    = 0.6e-6 // reading it from a trace, or writing it to the log

	saveSeconds    = 0.006  // a run's files and its part of the report, one run at a time
	nodeSeconds    = 50e-6  // configuring a node, and writing its counters
	atlasSeconds   = 80e-9  // a pair of routers
	optimumSeconds = 0.2e-3 // a node and a producer, up to a second in all
	reportSeconds  = 0.3
	layoutSeconds  = 0.2e-6 // a pair of nodes in the report's map, up to a second in all
)

// cost is what the runs of one setup are expected to take.
type cost struct {
	hops     float64 // from a consumer to a producer, on average
	download float64 // the seconds of experiment time for an object from there
	request  float64 // the seconds to simulate the request for a chunk
	start    float64 // the seconds of a run without requests
	optimum  float64 // the seconds to find that, unless an earlier run has

	footprint
	doubts
}

func newCost(p *plan.Setup, s *experiment.Settings, hops float64) *cost {
	c := &cost{hops: hops, download: p.DownloadSeconds(&s.Workload, s.Workload.Chunks)}
	c.footprint, c.doubts = c.footprintOf(p, s), c.doubtsOf(p, s)
	nodes, producers, sites := float64(len(p.Ports)), float64(len(p.Producers)), float64(p.AtlasSites())
	c.start = nodeSeconds*nodes + atlasSeconds*sites*(sites+2*producers)
	c.optimum = min(optimumSeconds*nodes*producers, 1)

	// A hop takes longer the less of the nodes and their chunks the CPU's caches hold.
	hop := hopSeconds * min(1+math.Sqrt(nodes/300+p.CacheBytes(hops, true)/30e6), 15)
	if strategy := s.Cache.Strategy; strategy.Cooperates() || keepsTables(strategy.Info()) {
		hop *= 1.5
	}
	if c.request = requestSeconds + hop*(1+(hops-1)*(1-nearShare(p, s))); s.Workload.Trace != nil {
		c.request += lineSeconds
	}
	return c
}

func keepsTables(policy spec.Info) bool {
	return slices.ContainsFunc(policy.Params, func(p spec.Param) bool { return p.Name == "entries" })
}

// nearShare estimates the share of requests that their first router answers, as if it held
// the most popular objects.
func nearShare(p *plan.Setup, s *experiment.Settings) float64 {
	w := &s.Workload
	switch strategy := s.Cache.Strategy; {
	case strategy.Name() == "none" || strategy.Cooperates() || w.Lifetime > 0 || w.Freshness > 0:
		return 0
	case w.Trace != nil:
		return 0.5
	}
	share, _ := w.Popularity.Shares(uint64(w.Catalog))
	// A cache holds no more than it has been asked for, and at first less than that.
	held := min(s.Cache.Size.Chunks(w)/w.Chunks, w.Catalog, (expectedWarmup(s)+w.Requests)/len(p.Consumers)/2)
	var sum float64
	for rank, step := 1, 1; share != nil && rank <= held; rank, step = rank+step, 1+rank/32 {
		sum += share(uint64(rank)) * float64(min(step, held+1-rank))
	}
	return min(sum, 1)
}

// phases estimates the seconds for which a run warms up and counts.
func (c *cost) phases(s *experiment.Settings, speedup float64) (warming, counting float64) {
	w := s.Workload
	w.Warmup = expectedWarmup(s)
	seconds := func(backend string, objects int, span time.Duration) float64 {
		if backends[backend].Realtime() && objects > 0 {
			return (span.Seconds() + c.download) / speedup
		}
		return c.simulation(&w, objects)
	}
	warmup, measure := w.Spans()
	return seconds(warmupBackend(s), w.Warmup, warmup), seconds(s.Backend, w.Requests, measure)
}

func (c *cost) simulation(w *experiment.Workload, objects int) float64 {
	return c.request * float64(objects) * float64(w.Chunks)
}

// seconds estimates how long a run takes on a network that is built, until it is to be saved.
func (c *cost) seconds(s *experiment.Settings, speedup float64) float64 {
	w := &s.Workload
	warming, counting := c.phases(s, speedup)
	seconds := c.start + warming + counting
	switch realtime := backends[s.Backend].Realtime(); {
	case realtime && s.Twin && warmupBackend(s) == "sim":
		seconds += c.simulation(w, w.Requests)
	case realtime && s.Twin:
		seconds += c.simulation(w, expectedWarmup(s)+w.Requests)
	case !realtime && s.Log == "requests":
		seconds += lineSeconds * float64(w.Requests) * float64(w.Chunks)
	}
	return seconds
}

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
