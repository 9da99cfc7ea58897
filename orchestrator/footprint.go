package orchestrator

import (
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Rough costs in bytes, for forecasts alone.
const (
	programBytes = 35 << 20
	recordBytes  = 30 << 10 // a finished run, until the report is drawn
	pendingBytes = 400      // a request at one node
	binBytes     = 100      // a consumer's row of the timeline
	garbageShare = 0.6      // on top of all but the caches, unless memory is short
)

// footprint is the bytes of memory that a run may need.
type footprint struct {
	memory  float64 // in all
	own     float64 // in this process
	caches  float64 // of memory
	garbage float64 // what this process takes besides, if it can
}

// simulates reports whether this process simulates any part of a run.
func simulates(s *experiment.Settings) bool { return warmupBackend(s) == "sim" || s.Twin }

func (c *cost) footprintOf(p *plan.Setup, s *experiment.Settings) (f footprint) {
	w := &s.Workload
	pending := min(float64(w.Requests), w.Rate*c.download) * float64(min(w.Window, w.Chunks)) * c.hops * pendingBytes
	timeline := min(float64(w.Requests)*float64(w.Chunks), 150*float64(len(p.Consumers))) * binBytes
	if f.own = float64(p.Network.Bytes()); simulates(s) {
		network := backends["sim"].Memory(p.Network) + p.AtlasBytes(true) + pending + timeline
		f.caches = p.CacheBytes(c.hops, true)
		f.own, f.garbage = network+f.caches, garbageShare*network
	}
	if f.memory = f.own; backends[s.Backend].Realtime() {
		f.caches = p.CacheBytes(c.hops, false)
		f.memory += backends[s.Backend].Memory(p.Network) + p.AtlasBytes(false) + pending + timeline + f.caches
	}
	return f
}

// checkMemory refuses a run that may not fit what is free, or this process's budget.
func (j *job) checkMemory(nodes int, free, budget machine.Room) error {
	const shrink = "or shrink the network, the caches or workload.chunk_size"
	switch {
	case backends[j.Backend].Realtime() && j.memory > float64(free.Bytes):
		return j.Blame("cache.size", fmt.Errorf("%d nodes and their caches may need %.1f GiB of memory, and %.1f GiB is free; %s, %s",
			nodes, j.memory/(1<<30), float64(free.Bytes)/(1<<30), free.Remedy, shrink))
	case j.own > float64(budget.Bytes):
		return j.Blame("cache.size", fmt.Errorf("%d nodes and their caches may need %s of memory, and %s leaves %s; %s, or shrink the network or the caches",
			nodes, machine.FormatBytes(j.own), budget.Limit, machine.FormatBytes(float64(budget.Bytes)), budget.Remedy))
	case j.Backend == "netns" && j.caches/float64(j.processes(nodes)) > float64(budget.Bytes):
		// The nodes' processes inherit this one's limits, each for itself.
		return j.Blame("cache.size", fmt.Errorf("the caches may need %s of memory in each process, and %s leaves %s; %s, %s",
			machine.FormatBytes(j.caches/float64(j.processes(nodes))), budget.Limit, machine.FormatBytes(float64(budget.Bytes)), budget.Remedy, shrink))
	}
	return nil
}

// processes returns how many run an emulated network's nodes.
func (j *job) processes(nodes int) int {
	if j.Workers == experiment.WorkerPerNode {
		return nodes
	}
	if j.Workers > 0 {
		return min(j.Workers, nodes)
	}
	return min(machine.Cores(), nodes)
}
