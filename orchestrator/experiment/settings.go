package experiment

import (
	"time"

	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/topo"
)

// Settings is every key's value for one run.
type Settings struct {
	Name     string
	Backend  string
	Seed     uint64
	Speedup  float64 // 0 for auto
	Workers  int     // processes, WorkerPerNode or WorkerPerCore
	Twin     bool
	Log      string // "none" or "requests"
	repeat   int
	baseline string
	rankBy   string

	Topology             topo.Source
	Consumers, Producers topo.Placement
	Routing              topo.Metric
	Forwarding           node.Forwarding
	Links                Links
	Events               []Event // in order of time
	Reroute              time.Duration
	Commands             []Command
	Cache                Cache
	Workload             Workload
	Docker               Docker
	watch                int           // 0 for auto
	Timeline             time.Duration // 0 for auto

	places map[string]string // where each key was given
}

// Links is the links section.
type Links struct {
	Default Shape // where the topology gives no value
	Each    []LinkOverride
	Shaper  string
}

// Shape is what is said of a link. A nil field says nothing.
type Shape struct {
	Delay, Jitter   *time.Duration
	Loss, Bandwidth *float64
	Queue           *int
}

// LinkOverride is an entry of links.each. It overrides the topology's own values.
type LinkOverride struct {
	Between [2]string
	Shape
	place string
}

// Cache is the cache section.
type Cache struct {
	Policy
	Allocation string
	Nodes      []NodeOverride
}

// Policy is what is said of a router's cache. A nil field says nothing.
type Policy struct {
	Size        *Size
	Strategy    *strategy.Choice
	Replacement *store.Replacement
}

// Evictor returns the replacement policy in force, or nil if that is the
// strategy's own rule, and its name.
func (p *Policy) Evictor() (*store.Replacement, string) {
	switch {
	case p.Replacement != nil:
		return p.Replacement, p.Replacement.String()
	case p.Strategy.Eviction() != "":
		return nil, p.Strategy.Eviction()
	}
	return &defaultReplacement, "lru"
}

// defaultReplacement is shared, since a plan holds one for each router.
var defaultReplacement, _ = store.ParseReplacement("lru") // it is always there

// NodeOverride is an entry of cache.nodes.
type NodeOverride struct {
	Node string
	Policy
	place string
}
