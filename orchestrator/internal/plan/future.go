package plan

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// futureBytes is the most that a request takes in a Future.
const futureBytes = 80

// Future is the requests for chunks that a trace has for one cache.
type Future struct {
	requests []futureRequest
	places   map[store.Key]futureChunk
}

type futureRequest struct {
	due   time.Duration // on the policies' clock
	again int           // the place of the next for its chunk
}

type futureChunk struct{ next, last int }

func (f *Future) add(key store.Key, due time.Duration) {
	place := len(f.requests)
	c, seen := f.places[key]
	if seen {
		f.requests[c.last].again = place
	} else {
		c.next = place
	}
	f.places[key], f.requests = futureChunk{c.next, place}, append(f.requests, futureRequest{due, math.MaxInt})
}

// Next returns the place of a chunk's next request, or math.MaxInt. With asked set, one is being
// made now. If none is due yet, that is a retransmission.
func (f *Future) Next(key store.Key, asked bool, now time.Duration) int {
	c, known := f.places[key]
	if !known {
		return math.MaxInt
	}
	if asked && c.next != math.MaxInt && f.requests[c.next].due <= now {
		c.next = f.requests[c.next].again
		f.places[key] = c
	}
	return c.next
}

func (c Cache) foresees() bool { return c.Size > 0 && experiment.Foresees(c.Replacement) }

// Futures reads the trace ahead, for the caches that need it, by node.
func (r *Run) Futures(ctx context.Context) (map[int]*Future, error) {
	futures := map[int]*Future{}
	for i, c := range r.Caches {
		if c.foresees() {
			futures[i] = &Future{places: map[store.Key]futureChunk{}}
		}
	}
	if len(futures) == 0 {
		return nil, nil
	}
	for _, p := range []Phase{r.Warmup, r.Measure} {
		if err := p.WithFeed(ctx, func(feed *Feed) error { return r.readAhead(ctx, &p, feed, futures) }); err != nil {
			return nil, err
		}
	}
	return futures, nil
}

func (r *Run) readAhead(ctx context.Context, p *Phase, feed *Feed, futures map[int]*Future) error {
	var name ndn.Name
	for feed.Due() != eventq.Never && ctx.Err() == nil {
		chunk := ndn.Chunk{Producer: int(feed.next.Object % uint64(len(r.Producers))), Object: feed.next.Object}
		if searched := r.searchedCaches(r.Caches, feed.consumer, chunk.Producer); searched != nil && futures[searched[0]] != nil {
			for chunk.Segment = range feed.next.Chunks {
				name = chunk.AppendName(name[:0])
				futures[searched[0]].add(store.Key(name.Hash()), p.From+min(feed.Due(), p.Span))
			}
		}
		if err := feed.advance(); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// searchedCaches returns the caches in which a consumer's request to a producer may look.
func (n *Network) searchedCaches(caches []Cache, consumer, producer int) (nodes []int) {
	for i := consumer; n.routes[i][producer].Face >= 0; {
		if i = n.Ports[i][n.routes[i][producer].Face].Peer; i == n.Producers[producer] {
			break
		}
		if c := caches[i]; c.Size > 0 && (nodes == nil || c.Strategy.Name() != "edge") {
			nodes = append(nodes, i)
		}
	}
	return nodes
}

// checkFuture refuses caches whose requests do not follow from the trace alone, and
// strategies under which they would not give the most hits.
func (n *Network) checkFuture(caches []Cache) error {
	if !slices.ContainsFunc(caches, Cache.foresees) {
		return nil
	}
	for _, c := range caches {
		if c.foresees() && !slices.Contains([]string{"lce", "lcd", "lced", "edge"}, c.Strategy.Name()) {
			return fmt.Errorf("belady is the best possible only if it is offered every chunk that it missed, and no other; use the strategy lce or edge, not %s", c.Strategy)
		}
	}
	for _, consumer := range n.Consumers {
		for producer := range n.Producers {
			if nodes, all := n.searchedCaches(caches, consumer, producer), n.Graph.Nodes; len(nodes) > 1 {
				return fmt.Errorf("belady must know a cache's requests in advance, but those of %q pass the caches of %q and %q, so what the second gets depends on the first; "+
					"use the strategy edge, or leave one cache on each path", all[consumer].ID, all[nodes[0]].ID, all[nodes[1]].ID)
			}
		}
	}
	return nil
}
