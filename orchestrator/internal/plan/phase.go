package plan

import (
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/traffic"
)

// Phase is a stretch of demand, for the whole network.
type Phase struct {
	From, Span, Interval time.Duration
	Requests             int64     // chunks; of a trace or measured objects of drawn sizes, known once WithFeed has returned
	Reshapes             []Reshape // in order of time
	// Log, unless nil, gets each request that has ended, with its consumer's node. It is
	// called by one goroutine at a time, and not after Play has returned.
	Log func(consumer int, r tally.Request)

	bins    int                   // the most in the timeline, or 0 if Interval is the user's
	changes map[int][]node.Change // by node
	demands []*traffic.Demand     // by node
	replay  *replay               // in their place
	// open is set if chunks that count are asked for after Span. Policies' clocks
	// then run on until the backend ends the phase.
	open bool
	// uncounted is set if Requests must be exact, and takes a pass over the demand.
	uncounted bool
}

// For returns the phase as one node is told of it.
func (p *Phase) For(i int) node.Phase {
	told := node.Phase{From: p.From, Span: p.Span, Interval: p.Interval, Bins: p.bins, Demand: p.demands[i], Changes: p.changes[i]}
	if p.open {
		told.Span = forever
	}
	return told
}

// The bins of an automatic timeline. Its span gives at most mostBins, but downloads may outlast that.
const fewestBins, mostBins = 100, 250

func (n *Network) phase(from, span time.Duration) Phase {
	return Phase{From: from, Span: max(span, 1), Interval: roundInterval(span / fewestBins), bins: mostBins, demands: make([]*traffic.Demand, len(n.Ports))}
}

// roundInterval rounds down to 1, 2 or 5 times a power of ten, and at least 1ms.
func roundInterval(d time.Duration) time.Duration {
	round := time.Millisecond
	for decade := round; decade <= d; decade *= 10 {
		for _, step := range []time.Duration{1, 2, 5} {
			if step*decade <= d {
				round = step * decade
			}
		}
	}
	return round
}
