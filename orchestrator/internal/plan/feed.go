package plan

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/traffic"
	"github.com/cachenet/cachenet/traffic/trace"
)

// replay is the part of a trace that a phase plays.
type replay struct {
	network       *Network
	settings      *experiment.Settings
	name          string
	skip, objects int
	start         time.Duration // in the trace
}

// Feed is the requests of a phase that a backend must hand to the consumers, in
// order of time, as the phase goes on.
type Feed struct {
	replay
	read     func() (trace.Record, error)
	arrivals *traffic.Arrivals // for a trace without times
	spread   *rand.Rand        // and one without consumers
	clients  *clients

	next     traffic.Request // due Never after the last
	consumer int             // the next request's node
	chunks   int64           // so far
}

// WithFeed calls play with the phase's feed, which play must take all of. The
// feed of a synthetic workload is empty: its consumers make up their own requests.
func (p *Phase) WithFeed(ctx context.Context, play func(*Feed) error) error {
	if p.uncounted {
		p.Requests = 0
		err := p.merge(func(_ int, r traffic.Request) error {
			p.Requests += int64(r.Chunks)
			return context.Cause(ctx)
		})
		if err != nil {
			return err
		}
	}
	if p.replay == nil {
		return play(&Feed{next: traffic.Request{At: eventq.Never}})
	}
	f, s := &Feed{replay: *p.replay}, p.replay.settings
	f.arrivals = traffic.NewArrivals(f.objects, p.Span, seed.Stream(s.Seed, "trace arrivals/"+f.name, 0))
	f.spread, f.clients = seed.Stream(s.Seed, "trace consumers/"+f.name, 0), f.network.clients()
	return s.Workload.Trace.Replay(func(read func() (trace.Record, error)) error {
		for range f.skip {
			if _, err := read(); err != nil || ctx.Err() != nil {
				return errors.Join(err, context.Cause(ctx))
			}
		}
		f.read = read
		if err := f.advance(); err != nil {
			return err
		}
		err := play(f)
		if p.Requests = f.chunks; err == nil && f.Due() != eventq.Never {
			err = errors.New("the backend left part of the trace unplayed")
		}
		return err
	})
}

// Due returns the time in the phase of the next request, or eventq.Never.
func (f *Feed) Due() time.Duration { return f.next.At }

// Take returns, by node, at most so many of the requests that are due before a time.
func (f *Feed) Take(most int, before time.Duration) ([][]traffic.Request, error) {
	batch := make([][]traffic.Request, len(f.network.Ports))
	for ; most > 0 && f.Due() < before; most-- {
		batch[f.consumer] = append(batch[f.consumer], f.next)
		if err := f.advance(); err != nil {
			return nil, err
		}
	}
	return batch, nil
}

func (f *Feed) advance() error {
	if f.objects == 0 {
		f.next.At = eventq.Never
		return nil
	}
	f.objects--
	record, err := f.read()
	if err != nil {
		return err
	}
	w, consumers := &f.settings.Workload, f.network.Consumers
	f.next = traffic.Request{At: record.At - f.start, Object: record.Object, Chunks: w.ChunksOf(record.Size)}
	if f.chunks += int64(f.next.Chunks); w.Trace.Sized {
		f.next.Padding = f.next.Chunks*w.ChunkSize - record.Size
	}
	if !w.Trace.Timed {
		f.next.At, _ = f.arrivals.Next()
	}
	if record.Consumer == "" {
		f.consumer = consumers[f.spread.IntN(len(consumers))]
	} else {
		number, _ := f.clients.find(record.Consumer)
		f.consumer = consumers[number]
	}
	return nil
}
