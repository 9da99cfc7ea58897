package emulation

import (
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// turns gives a controller its turns in one phase. The network does not wait for it, and
// an answer is late if it is in place more than half a period after its turn.
type turns struct {
	*network
	phase *plan.Phase
	start time.Duration // of the phase, on the clock

	next    time.Duration // since the start, in experiment time: the turn that is due or under way
	pending chan decision // nil unless the controller is deciding
}

type decision struct {
	placements [][]tally.Chunk
	err        error
}

func (n *network) newTurns(p *plan.Phase, start time.Duration) *turns {
	n.turns, n.lateTurns = 0, 0
	return &turns{network: n, phase: p, start: start, next: p.NextTurn(n.run.Controller, 0)}
}

// due returns the reading of the clock at which take has something to do.
func (t *turns) due() time.Duration {
	const poll = 2 * time.Millisecond
	switch {
	case t.next == eventq.Never:
		return eventq.Never
	case t.pending == nil:
		return t.start + t.wall(t.next)
	case len(t.pending) > 0:
		return 0
	}
	return clock.Now() + poll
}

// take begins a turn, or carries out its decision.
func (t *turns) take(ctx context.Context) error {
	if t.pending == nil {
		return t.begin(ctx)
	}
	d := <-t.pending
	if t.pending = nil; d.err != nil {
		return d.err
	}
	_, err := t.ask(ctx, func(i int) *node.Command {
		if d.placements[i] == nil {
			return nil
		}
		return &node.Command{Place: d.placements[i]}
	})
	// Turns that have passed meanwhile are lost, and as late as this one.
	now, controller := time.Duration(float64(clock.Now()-t.start)*t.speedup), t.run.Controller
	for late := now > t.next+controller.Period()/2; t.next <= now; t.next = t.phase.NextTurn(controller, t.next+1) {
		if t.turns++; late {
			t.lateTurns++
		}
	}
	return err
}

func (t *turns) begin(ctx context.Context) error {
	replies, err := t.ask(ctx, func(i int) *node.Command {
		if t.run.Configs[i].Router == nil {
			return nil
		}
		return &node.Command{Report: true}
	})
	if err != nil {
		return err
	}
	reports := make([]*tally.Report, len(replies))
	for i, r := range replies {
		if r != nil {
			reports[i] = r.Report
		}
	}
	pending, now := make(chan decision, 1), t.phase.From+t.next
	t.pending = pending
	go func() {
		placements, err := t.run.Controller.Decide(ctx, now, reports)
		pending <- decision{placements, err}
	}()
	return nil
}
