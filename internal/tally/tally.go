// Package tally holds what nodes and backends count during a run. It is the
// raw material of every metric, and computes none.
package tally

import (
	"cmp"
	"time"
)

// Node is everything that one node counted. Times are experiment time.
type Node struct {
	Router    *Router   `json:",omitempty"`
	Consumer  *Consumer `json:",omitempty"`
	Served    int64     // Interests answered as a producer
	Malformed int64
	Faces     []Face
}

// Router is what a router counted.
type Router struct {
	Caching
	ByHop    []Caching          // by the request's hops from its consumer, less one
	Offered  Caching            // what pushed and fetched chunks caused, which have no hop
	Fairness float64            // the sum of the fairness index of each write on a path
	Custom   map[string]float64 `json:",omitempty"` // the policies' own counters

	// The state at the end.
	Cached                   []uint64      // the keys of the chunks held
	TableEntries, TableBytes int           // the strategy's own tables
	Period                   time.Duration // of the strategy's timer, or 0
	Watch                    []Holding     // in order of time
	Bounds                   []Bound       `json:",omitempty"` // reached since the run began, in the warm-up too

	Aggregated  int64 // Interests that joined a pending one
	Expired     int64 // PIT entries that were never answered
	Loops       int64
	NoRoute     int64
	Unsolicited int64
	Stale       int64 `json:",omitempty"` // lookups that found a copy too old to serve
}

// Bound is a limit of this project's that changed what a router's policy did.
type Bound struct {
	Policy, Name string
	Limit        int
	Fixed        bool // the policy has no parameter of that name
}

// Caching counts what happened at a cache.
type Caching struct{ Lookups, Hits, Writes, Evictions int64 }

// Add adds d to c.
func (c *Caching) Add(d *Caching) {
	c.Lookups += d.Lookups
	c.Hits += d.Hits
	c.Writes += d.Writes
	c.Evictions += d.Evictions
}

// AtHop returns the counts for requests that have come so many hops, from 1.
// Beyond any real path, they share the last.
func (r *Router) AtHop(hop int) *Caching {
	hop = min(hop, 1<<16)
	if hop > len(r.ByHop) {
		r.ByHop = append(r.ByHop, make([]Caching, hop-len(r.ByHop))...)
	}
	return &r.ByHop[hop-1]
}

// Holding says whether a cache held any of the watched object at the end of an
// interval of the timeline. That stays so until the next Holding.
type Holding struct {
	Interval int
	Holds    bool
}

// Outcomes counts requests by how they ended.
type Outcomes struct {
	CacheHits, OriginHits, Aggregated, Unclassified int64
	Failed                                          int64

	// Sums over the satisfied ones.
	Hops    int64
	Latency float64 // nanoseconds
}

// Satisfied returns the number of requests that got their Data.
func (o *Outcomes) Satisfied() int64 {
	return o.CacheHits + o.OriginHits + o.Aggregated + o.Unclassified
}

// Add adds p to o.
func (o *Outcomes) Add(p *Outcomes) {
	o.CacheHits += p.CacheHits
	o.OriginHits += p.OriginHits
	o.Aggregated += p.Aggregated
	o.Unclassified += p.Unclassified
	o.Failed += p.Failed
	o.Hops += p.Hops
	o.Latency += p.Latency
}

// Consumer is what a consumer counted. A request is one chunk.
type Consumer struct {
	Outcomes
	Requests        int64 // issued
	Retransmissions int64
	Nacks           int64
	Corrupt         int64 // Data with the wrong payload
	OriginHops      int64 // what Hops would be, had the origin served all
	OffPathHits     int64 // among CacheHits: those from a router that is not on the route to the origin

	ObjectHits        int64 // objects of which every chunk came from a cache
	Bytes, CacheBytes int64 // of objects, without padding: all that came, and those from caches

	Latencies Histogram
	Downloads Histogram // the time to fetch each whole object
	Lateness  Histogram // from an object's due time to its first Interest
	Overhead  float64   // the host's part of Latency, in nanoseconds
	Overheads Histogram `json:",omitempty"` // the same by request, for those that had any
	Timeline  []Bin     // in order; empty bins are left out
	Doublings int       // how often the bins have doubled from the phase's interval
}

// Face counts a node's traffic on one link: frames sent by kind, and received.
type Face struct {
	Interests, Data, Nacks, Control int64
	Bytes                           int64 // of frames sent, as UDP payload
	NoteBytes                       int64 // the strategy's headers among those
	ControlBytes                    int64 // among Bytes: policies' own frames whole, and their headers on the others
	Steered                         int64 // among Control: consumers' Interests on their way to a router
	Fragments                       int64 // frames sent beyond the first of each packet
	Unseen                          int64 // frames sent by a user's program, of whatever kind
	Received                        int64

	// Drops that events asked for.
	Cut       int64 // of those sent: the link was down
	Discarded int64 // of those received: the link or the router was down

	Wire // filled in by the backend
}

// Sent returns the number of frames that the node gave to the link.
func (f *Face) Sent() int64 {
	return f.Interests + f.Data + f.Nacks + f.Control + f.Fragments + f.Unseen
}

// Wire is what became of frames below the node, at one end of a link.
type Wire struct {
	// Drops that the experiment asked for.
	Lost       int64 // to the link's loss rate
	Overflowed int64 // to its full queue

	// Drops by the host.
	SendErrors   int64 // the socket refused the frame
	DeviceDrops  int64 // the interface dropped a frame on its way out
	ReceiveDrops int64 // a frame arrived, and the socket had no room
	Transmitted  int64 // the kernel's count of frames that left
	Arrived      int64 // and of frames that came in
}

// Host is how a run loaded the machine, in wall-clock time. The simulator
// leaves it zero.
type Host struct {
	CPU       time.Duration // used by all nodes
	Elapsed   time.Duration // until the consumers had finished
	Draining  time.Duration // the part of CPU that was used after that
	Workers   int           // the processes that shared the nodes, or 0 if each had its own
	Cores     int           // that the nodes may use, rounded up
	Quota     float64       // unless 0, the exact number: a cgroup may allow part of a core
	Throttled time.Duration // for which a quota stopped them

	Turns, LateTurns int // of a controller
}

// UsableCores returns the cores that the nodes may use.
func (h *Host) UsableCores() float64 { return cmp.Or(h.Quota, float64(h.Cores)) }

// State identifies where a warm-up has brought a node.
type State struct {
	Digest    uint64 // of a router's cache, the size of its tables, and its counters
	Downloads int64  // that a consumer has begun
}

// Handover ends a simulated warm-up.
type Handover struct {
	State
	ChunkSize int
	Epoch, At time.Duration // a reading of the monotonic clock, and the experiment time then
}
