package results

import (
	"io"
	"time"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/internal/tally"
)

// Observation is the measured phase of a run: what was asked, of which network,
// and what was counted.
type Observation struct {
	Nodes []Node
	Links []Link
	Later []link.Shape // those that events gave to links

	Requests int64         // chunks that the consumers were to ask for
	Span     time.Duration // over which the objects were due
	Interval time.Duration // of the timeline
	Watching bool          // an object was followed
	Expiring bool          // chunks had a limited freshness
	Log      io.Reader     // the contents of requests.csv.gz, or nil
	Optimum  *Optimum      // or nil

	UnclearPaths bool // hits cannot be called on or off the path

	// For an emulated run alone.
	Host    *tally.Host
	Speedup float64
}

// Node is one node and its counters.
type Node struct {
	ID, Label, Role       string
	Level, CacheSize      int
	Strategy, Replacement string
	tally.Node
}

// Link is one link. Its ends are indices into the nodes and their faces.
type Link struct {
	Nodes, Faces [2]int
	Shape        link.Shape
}

// direction is one way along a link.
type direction struct {
	from, to         *Node
	sender, receiver *tally.Face
	shape            *link.Shape
}

func (o *Observation) directions() []direction {
	all := make([]direction, 0, 2*len(o.Links))
	for i := range o.Links {
		l := &o.Links[i]
		for end := range 2 {
			from, to := &o.Nodes[l.Nodes[end]], &o.Nodes[l.Nodes[1-end]]
			all = append(all, direction{from, to, &from.Faces[l.Faces[end]], &to.Faces[l.Faces[1-end]], &l.Shape})
		}
	}
	return all
}

// hostDrops returns the frames that were dropped although nobody asked for it.
func (d direction) hostDrops() int64 {
	return d.sender.SendErrors + d.sender.DeviceDrops + d.receiver.ReceiveDrops
}

// unaccounted returns the number of frames by which the counts at the sender, in
// the kernel at each end, and at the receiver fail to add up.
func (d direction) unaccounted() int64 {
	s, r := d.sender, d.receiver
	return abs(s.Sent()-s.Cut-s.Lost-s.Overflowed-s.SendErrors-s.DeviceDrops-s.Transmitted) +
		abs(s.Transmitted-r.Arrived) +
		abs(r.Arrived-r.ReceiveDrops-r.Received)
}

func abs(n int64) int64 { return max(n, -n) }
