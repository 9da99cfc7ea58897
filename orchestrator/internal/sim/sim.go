// Package sim is the simulator: it drives the same nodes as emulation does, from
// an event queue. Nodes take no time; links follow the model in package link.
package sim

import (
	"cmp"
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Backend is the simulator.
type Backend struct{}

// Realtime implements backend.Backend.
func (Backend) Realtime() bool { return false }

// Ready implements backend.Backend.
func (Backend) Ready() error { return nil }

// Memory implements backend.Backend.
func (Backend) Memory(n *plan.Network) float64 {
	const perNode = 8 << 10
	return float64(len(n.Ports)*perNode + n.RouteBytes())
}

// Fits implements backend.Backend. Memory is the simulator's only limit.
func (Backend) Fits(*plan.Network) error { return nil }

// Build implements backend.Backend.
func (Backend) Build(context.Context, *plan.Network, float64) (backend.Network, error) {
	return new(network), nil
}

// Configure returns a simulated network that is configured for a run.
func Configure(ctx context.Context, r *plan.Run) (backend.Network, error) {
	n := new(network)
	return n, n.Configure(ctx, r)
}

type network struct {
	run       *plan.Run
	nodes     []simNode
	consumers []int
	now       time.Duration
	frames    eventq.Queue[*transit]
	timers    eventq.Queue[*simNode]
	inHand    *transit // the one being delivered, until it is forwarded
	spare     []*transit
	links     []plan.Link
	seed      uint64

	onWire  bool // frames are encoded, with their content, as in emulation
	ballast []byte
	relay   *relay // nil unless the run is a warm-up for another network
}

// simNode is a node and its ends of links.
type simNode struct {
	node.Simulated
	ends  []end
	armed time.Duration // the earliest of its entries among the timers
}

func (n *network) Shaper() string { return "sim" }

func (n *network) Close() error { return nil }

func (n *network) Configure(ctx context.Context, r *plan.Run) error {
	*n = network{run: r, nodes: make([]simNode, len(r.Configs)), consumers: r.Consumers, links: r.Links, seed: r.Configs[0].Seed, onWire: n.onWire}
	if err := interrupt.Do(ctx, func() error { return n.makeNodes(ctx, r) }); err != nil {
		return err
	}
	if r.Scripted {
		// Unlike the built-in policies, each call of a hook makes garbage. With a small heap it
		// would be collected hundreds of times a second. The ballast's pages are never touched.
		n.ballast = make([]byte, 16<<20)
	}
	for i, l := range n.links {
		n.shape(i, l.Shape)
	}
	futures, err := r.Futures(ctx)
	if err != nil {
		return err
	}
	for i, future := range futures {
		n.nodes[i].Foresee(future.Next)
	}
	return n.checkScripts()
}

// makeNodes may take long over one node, whose strategy works something out for all.
func (n *network) makeNodes(ctx context.Context, r *plan.Run) (err error) {
	for i := range n.nodes {
		s := &n.nodes[i]
		ends := make([]end, r.Configs[i].Faces)
		s.ends, s.armed = ends, eventq.Never
		s.Node, err = node.New(&r.Configs[i], func(face int, frame []byte) {
			if p := n.send(&ends[face], len(frame), false); p != nil {
				p.SetEncoded(frame)
			}
		})
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		if !n.onWire {
			s.Bypass(func(face, size int, forwarded bool) *simframe.Frame { return n.send(&ends[face], size, forwarded) }, r.ChunkSize)
		}
		s.Preload()
	}
	return nil
}

func (n *network) Play(ctx context.Context, p *plan.Phase, progress func(float64)) error {
	return p.WithFeed(ctx, func(feed *plan.Feed) error { return n.play(ctx, p, feed, progress) })
}

func (n *network) play(ctx context.Context, p *plan.Phase, feed *plan.Feed, progress func(float64)) error {
	start := n.now
	for i := range n.nodes {
		s := &n.nodes[i]
		if err := s.Begin(p.For(i), start); err != nil {
			return err
		}
		if s.Log(nil); p.Log != nil {
			s.Log(func(r tally.Request) { p.Log(i, r) })
		}
		for face := range s.ends {
			s.ends[face].count = tally.Wire{}
		}
		n.arm(s)
	}
	if err := n.playSpan(ctx, p, feed, progress); err != nil {
		return err
	}
	for _, i := range n.consumers {
		n.playWhile(ctx, n.nodes[i].Busy)
	}
	for i := range n.nodes {
		n.nodes[i].End(max(n.now, start+p.Span))
	}
	n.playWhile(ctx, func() bool { return n.next() != eventq.Never })
	return context.Cause(ctx)
}

// playSpan plays a phase that has just begun, until its span is over and all of it is fed.
func (n *network) playSpan(ctx context.Context, p *plan.Phase, feed *plan.Feed, progress func(float64)) error {
	start := n.now
	// A batch is fed once the one before has begun. Consumers then know their next
	// request as early as with a synthetic workload, and so break ties as they do there.
	var feedAt time.Duration
	turn := p.NextTurn(n.run.Controller, 0)
	for reshapes := p.Reshapes; ctx.Err() == nil; progress(float64(n.now-start) / float64(p.Span)) {
		until, feeding := start+p.Span, feed.Due() != eventq.Never
		if feeding {
			until = feedAt
		}
		reshaping := len(reshapes) > 0 && start+reshapes[0].At < until
		if reshaping {
			until = start + reshapes[0].At
		}
		turning := turn < until-start
		if turning {
			until = start + turn
		}
		for i := 0; i < moment && n.next() < until && ctx.Err() == nil; i += instant {
			n.advance(until, instant)
		}
		switch err := n.checkScripts(); {
		case err != nil:
			return err
		case n.next() < until:
		case turning:
			if n.now, err = until, n.consult(ctx, p, turn); err != nil {
				return err
			}
			turn = p.NextTurn(n.run.Controller, turn+1)
		case reshaping:
			n.now = until
			n.reshape(reshapes[0].Link, reshapes[0].Shape)
			reshapes = reshapes[1:]
		case feeding:
			feedAt = start + feed.Due()
			if err := n.feed(feed); err != nil {
				return err
			}
		default:
			return nil
		}
	}
	return context.Cause(ctx)
}

// Progress is reported after a moment's events. An interruption is seen after an instant's,
// since one event may be a strategy's long turn.
const moment, instant = 1 << 16, 1 << 6

// advance plays the events before a time, but no more than so many.
func (n *network) advance(until time.Duration, most int) {
	for range most {
		if n.relay != nil {
			n.relay.count()
		}
		switch frame, timer := n.frames.Next(), n.timers.Next(); {
		case min(frame, timer) >= until:
			return
		case frame <= timer: // as on a real node, a frame comes before a timeout
			n.deliver()
		default:
			n.wake()
		}
	}
}

// playWhile plays events while a condition holds, which it must not once none is left.
func (n *network) playWhile(ctx context.Context, holds func() bool) {
	for i := 0; holds() && (i%instant != 0 || ctx.Err() == nil); i++ {
		n.advance(eventq.Never, 1)
	}
}

// next returns the time of the next event.
func (n *network) next() time.Duration { return min(n.frames.Next(), n.timers.Next()) }

func (n *network) feed(feed *plan.Feed) error {
	batch, err := feed.Take(max(1<<14, 32*len(n.nodes)), eventq.Never)
	for i, requests := range batch {
		if requests != nil {
			n.nodes[i].Feed(requests)
			n.arm(&n.nodes[i])
		}
	}
	return err
}

func (n *network) wake() {
	var s *simNode
	if n.now, s = n.timers.Pop(); s.armed != n.now {
		return // an earlier entry took this one's place
	}
	for s.Deadline() <= n.now {
		s.Tick(n.now)
	}
	s.armed = eventq.Never
	n.arm(s)
}

func (n *network) arm(s *simNode) {
	if deadline := s.Deadline(); deadline < s.armed {
		s.armed = deadline
		n.timers.Push(deadline, s)
	}
}

func (n *network) Collect(context.Context) ([]tally.Node, *tally.Host, error) {
	counts := make([]tally.Node, len(n.nodes))
	for i := range n.nodes {
		s := &n.nodes[i]
		counts[i] = s.Tally()
		for face := range s.ends {
			counts[i].Faces[face].Wire = s.ends[face].count
		}
	}
	return counts, nil, n.checkScripts()
}
