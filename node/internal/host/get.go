package host

import (
	"time"

	"github.com/cachenet/cachenet/node/ndn"
)

// Fetched is how a single request went.
type Fetched struct {
	Name    string
	Failed  bool
	Source  ndn.Source
	Routers []int // the IDs of those that the request passed or ended at, in order
	Hops    int
	Latency time.Duration
	Tries   int
}

// Get asks for the first chunk of an object, apart from any schedule, and has its
// path recorded. Fetched tells the outcome.
func (c *Consumer) Get(now time.Duration, object uint64) {
	c.traced, c.fetched = &download{object: object, chunks: 1, due: now, nonceSeed: c.draw()}, nil
	c.ask(now, now, c.traced)
}

// Fetched returns the outcome of the last Get, or nil while it is pending.
func (c *Consumer) Fetched() *Fetched { return c.fetched }

// report notes how a traced request ended: with a frame, or with nil in failure.
func (c *Consumer) report(now time.Duration, r *request, f *ndn.Frame) {
	if r.download != c.traced {
		return
	}
	c.fetched = &Fetched{Name: r.chunk.AppendName(nil).String(), Failed: f == nil, Latency: now - r.due, Tries: r.tries}
	if f != nil {
		c.fetched.Source, c.fetched.Routers, c.fetched.Hops = f.Trip.Source, f.Trace.Routers(), f.Trip.Hops
	}
}
