package node

import (
	"time"

	"github.com/cachenet/cachenet/node/internal/host"
	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/traffic"
)

// Config is everything that a node is told about a run. A node is a router if
// Router is set, and otherwise a host that consumes, produces or does both.
type Config struct {
	Index int // among the network's nodes; it selects the node's random streams
	Seed  uint64
	Layout
	Routes []Route // by producer

	// These tell hits off the path from those on it, where requests may be steered.
	Named bool       `json:",omitempty"` // the node puts its number on the Data that it serves
	Paths [][]uint32 `json:",omitempty"` // for a consumer: as in Routing
	// OnPath stands in for Paths in the simulator, where all consumers' would take much memory.
	OnPath func(producer int, server uint32) bool `json:"-"`

	Router   *RouterConfig   `json:",omitempty"`
	Consumer *Fetching       `json:",omitempty"`
	Producer *ProducerConfig `json:",omitempty"`
}

// Layout describes a node's faces.
type Layout = port.Layout

// Route is the way to one producer: a face, or -1 for none, and the hops to go.
type Route = port.Route

// Fetching says how a consumer gets an object.
type Fetching = host.Fetching

// ProducerConfig says what a producer serves: the names under /p<Number>.
type ProducerConfig struct {
	Number    int
	ChunkSize int
}

// Phase is a stretch of demand: the warm-up, or the measurement. Counters start
// from zero in each, while caches and strategies carry on.
type Phase struct {
	// Policies' clocks read From at the start, run for Span or until End, and
	// stand still while the phase drains.
	From, Span time.Duration
	Interval   time.Duration   // of the timeline
	Bins       int             // unless 0, Interval doubles as often as the timeline would have more
	Demand     *traffic.Demand `json:",omitempty"` // for a consumer that is not fed
	Changes    []Change        `json:",omitempty"` // in order of time
}
