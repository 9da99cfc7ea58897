package sim

import (
	"cmp"
	"context"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// batchEvents is how many events a batch of journals covers. Two batches exist at a time,
// of some 50 bytes an event.
const batchEvents = 1 << 18

// WarmUp plays a run's warm-up in the simulator, and leaves another network, which is
// configured for that run, in the state that it reached. It returns the simulated one,
// which can go on from there too.
func WarmUp(ctx context.Context, r *plan.Run, to backend.Successor, play func(context.Context, backend.Network) error) (backend.Network, error) {
	n := new(network)
	if err := n.Configure(ctx, r); err != nil {
		return nil, err
	}
	playing, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	n.relay = &relay{nodes: n.nodes, full: make(chan [][]byte), empty: make(chan [][]byte, 1)}
	go n.relay.serve(func(journals [][]byte) {
		if playing.Err() != nil {
			return
		}
		if err := to.Replay(ctx, journals); err != nil {
			fail(err)
		}
	})
	n.relay.flush()
	err := play(playing, n)
	n.relay.close()
	if n.relay = nil; err != nil || playing.Err() != nil {
		return nil, cmp.Or(context.Cause(playing), err)
	}
	states := make([]tally.State, len(n.nodes))
	for i := range n.nodes {
		states[i] = n.nodes[i].State()
	}
	return n, to.TakeOver(ctx, r, states, n.now)
}

// relay passes the routers' journals on while the simulator writes the next ones.
type relay struct {
	nodes       []simNode
	events      int
	full, empty chan [][]byte // by node
}

func (r *relay) serve(replay func(journals [][]byte)) {
	r.empty <- make([][]byte, len(r.nodes))
	for journals := range r.full {
		replay(journals)
		r.empty <- journals
	}
}

func (r *relay) count() {
	if r.events++; r.events == batchEvents {
		r.flush()
	}
}

func (r *relay) flush() {
	journals := <-r.empty
	for i := range journals {
		journals[i] = r.nodes[i].Journal(journals[i])
	}
	r.full <- journals
	r.events = 0
}

// close returns once all that was recorded has been replayed.
func (r *relay) close() {
	r.flush()
	<-r.empty
	close(r.full)
}
