package emulation

import (
	"context"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Consumers get a trace's requests this far ahead on the wall clock, in batches
// that are too small to hold them up while they read one.
const (
	leastLead, mostLead = 500 * time.Millisecond, time.Second
	leastBatch          = 512
)

func (n *network) wall(d time.Duration) time.Duration { return time.Duration(float64(d) / n.speedup) }

// experiment returns the experiment time at a reading of the clock.
func (n *network) experiment(at time.Duration) time.Duration {
	return n.start + time.Duration(float64(at-n.epoch)*n.speedup)
}

func (n *network) Play(ctx context.Context, p *plan.Phase, progress func(float64)) error {
	return n.withDrain(ctx, p, func() error {
		return p.WithFeed(ctx, func(feed *plan.Feed) error { return n.play(ctx, p, feed, progress) })
	})
}

func (n *network) play(ctx context.Context, p *plan.Phase, feed *plan.Feed, progress func(float64)) (err error) {
	if n.before, err = n.readKernel(ctx); err != nil {
		return err
	}
	n.readQuota()
	start, err := n.begin(ctx, p)
	if err != nil {
		return err
	}
	n.quota.Throttled() // the count starts here
	span, controller := n.wall(p.Span), n.newTurns(p, start)
	for reshapes := p.Reshapes; clock.Now() < start+span || feed.Due() != eventq.Never || len(reshapes) > 0 || controller.due() != eventq.Never; {
		progress(float64(clock.Now()-start) / float64(span))
		next, feedAt := start+span, eventq.Never
		if len(reshapes) > 0 {
			next = start + n.wall(reshapes[0].At)
		}
		if feed.Due() != eventq.Never {
			feedAt = start + n.wall(feed.Due()) - leastLead
		}
		switch now := clock.Now(); {
		case len(reshapes) > 0 && next <= now:
			err, reshapes = n.reshape(ctx, reshapes[0].Link, reshapes[0].Shape), reshapes[1:]
		case feedAt <= now:
			err = n.feed(ctx, feed, start)
		case controller.due() <= now:
			err = controller.take(ctx)
		case controller.pending != nil:
			err = Sleep(ctx, min(controller.due(), feedAt)-now)
		default:
			err = n.watch(ctx, min(next, feedAt, controller.due())-now)
		}
		if err != nil {
			return err
		}
	}
	// Asking one consumer at a time spares the last requests a storm of questions.
	for consumers := n.plan.Consumers; len(consumers) > 0; {
		status, err := n.members[consumers[0]].status()
		if err != nil {
			return err
		}
		if !status.Busy {
			consumers = consumers[1:]
		} else if err := n.watch(ctx, 10*time.Millisecond); err != nil {
			return err
		}
	}
	n.throttled = n.quota.Throttled()
	return n.end(ctx, start)
}

// end tells every node that the consumers have finished, and lets the network drain.
func (n *network) end(ctx context.Context, start time.Duration) error {
	replies, err := n.askAll(ctx, node.Command{End: true})
	if err != nil {
		return err
	}
	n.elapsed, n.cpu = clock.Now()-start, 0
	for _, r := range replies {
		n.cpu += r.CPU
	}
	return n.settle(ctx, n.wall(n.plan.Transit()))
}

// feed sends the consumers one batch of their requests.
func (n *network) feed(ctx context.Context, feed *plan.Feed, start time.Duration) error {
	horizon := time.Duration(min(float64(clock.Now()+mostLead-start)*n.speedup, 1<<62))
	batch, err := feed.Take(max(leastBatch, 8*len(n.plan.Consumers)), horizon)
	if err != nil {
		return err
	}
	_, err = n.ask(ctx, func(i int) *node.Command {
		if batch[i] == nil {
			return nil
		}
		return &node.Command{Feed: batch[i]}
	})
	return err
}

// begin tells every node of a phase, and returns the time at which it starts.
func (n *network) begin(ctx context.Context, p *plan.Phase) (time.Duration, error) {
	// The start lies far enough ahead for all to hear of it in time.
	asked := clock.Now()
	if _, err := n.askAll(ctx, node.Command{}); err != nil {
		return 0, err
	}
	start := clock.Now() + 4*(clock.Now()-asked) + 30*time.Millisecond
	at := n.experiment(start)

	// Consumers hear last, so that even then no packet precedes a counter's reset.
	for _, consumers := range []bool{false, true} {
		_, err := n.ask(ctx, func(i int) *node.Command {
			if n.plan.Graph.Nodes[i].Role.Consumes() != consumers {
				return nil
			}
			return &node.Command{Begin: &node.Start{Phase: p.For(i), At: at, Log: p.Log != nil}}
		})
		if err != nil {
			return 0, err
		}
	}
	return start, nil
}

// watch waits a little, for at most the given time, and checks on the next nodes:
// all within a second or, in a large network, 500 a second. Only 50 a second are
// woken to show that they do not hang, since that disturbs the run.
func (n *network) watch(ctx context.Context, most time.Duration) error {
	const looks = 10
	pause := max(time.Second/time.Duration(len(n.members)), 20*time.Millisecond)
	if err := Sleep(ctx, min(pause, most)); err != nil {
		return err
	}
	if err := n.drain.takeSome(); err != nil {
		return err
	}
	n.watched++
	suspect := n.watched % len(n.members)
	for i := n.watched * looks; i < (n.watched+1)*looks; i++ {
		if !n.Alive(i % len(n.members)) {
			suspect = i % len(n.members)
		}
	}
	_, err := n.members[suspect].status()
	return err
}

// settle waits until no node is busy and no frame is under way. That is certain
// once two rounds of questions find the same totals and nothing more missing. A
// frame that is missing was dropped if it stays so for longer than transit.
func (n *network) settle(ctx context.Context, transit time.Duration) error {
	const margin = 100 * time.Millisecond
	var last [2]int64
	since := time.Duration(-1)
	for {
		asked := clock.Now()
		replies, err := n.askAll(ctx, node.Command{})
		if err != nil {
			return err
		}
		sent, received := totals(replies)
		switch now := [2]int64{sent, received}; {
		case slices.ContainsFunc(replies, func(r *node.Reply) bool { return r.Busy }):
			since = -1
		case since < 0 || now != last:
			last, since = now, clock.Now()
			continue
		case sent-received == n.missing || asked-since > transit+margin:
			n.missing = sent - received
			return nil
		}
		if err := Sleep(ctx, max(clock.Now()-asked, 10*time.Millisecond)); err != nil {
			return err
		}
	}
}

func totals(replies []*node.Reply) (sent, received int64) {
	for _, r := range replies {
		sent, received = sent+r.Sent, received+r.Received
	}
	return sent, received
}
