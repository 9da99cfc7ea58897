package emulation

import (
	"context"
	"fmt"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// drain takes the request log from the consumers while a phase goes on. Another goroutine
// writes it, so that a slow disk holds up neither a trace's requests nor an event. The
// rows then wait in the consumers, which fail the run if there are too many.
type drain struct {
	network *network
	pages   chan page
	written chan error
	turn    int // of the consumer that is asked next
}

// page is some of one consumer's requests.
type page struct {
	consumer int
	requests []byte
}

// withDrain calls play, with n.drain set if the phase has a log.
func (n *network) withDrain(ctx context.Context, p *plan.Phase, play func() error) error {
	if p.Log == nil {
		return play()
	}
	d := &drain{network: n, pages: make(chan page, 256), written: make(chan error)}
	go d.write(p.Log)
	n.drain = d
	err := play()
	if n.drain = nil; err == nil {
		err = d.takeAll(ctx)
	}
	close(d.pages)
	if failure := <-d.written; err == nil {
		err = failure
	}
	return err
}

func (d *drain) write(log func(consumer int, r tally.Request)) {
	var failure error
	for p := range d.pages {
		if err := tally.ReadRequests(p.requests, func(r tally.Request) { log(p.consumer, r) }); err != nil {
			failure = fmt.Errorf("node %q: %w", d.network.members[p.consumer].id, err)
		}
	}
	d.written <- failure
}

// takeSome empties the next consumers, as far as the writer has room. Called with each
// watch, it comes to each about once a second, or in a large network to 500 a second.
func (d *drain) takeSome() error {
	if d == nil {
		return nil
	}
	const perWatch, mostPerWatch = 50, 10 // there are up to 50 watches a second
	consumers := d.network.plan.Consumers
	for left := min(len(consumers)/perWatch+1, mostPerWatch); left > 0 && len(d.pages) < cap(d.pages); {
		more, err := d.take(consumers[d.turn])
		if err != nil {
			return err
		}
		if !more {
			d.turn, left = (d.turn+1)%len(consumers), left-1
		}
	}
	return nil
}

// takeAll empties every consumer.
func (d *drain) takeAll(ctx context.Context) (err error) {
	for _, consumer := range d.network.plan.Consumers {
		for more := true; more && err == nil; {
			if err = context.Cause(ctx); err == nil {
				more, err = d.take(consumer)
			}
		}
	}
	return err
}

func (d *drain) take(consumer int) (more bool, _ error) {
	r, err := d.network.members[consumer].ask(node.Command{TakeLog: true})
	if err != nil {
		return false, err
	}
	if len(r.Log) > 0 {
		d.pages <- page{consumer, r.Log}
	}
	return r.MoreLog, nil
}
