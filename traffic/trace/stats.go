package trace

import (
	"context"
	"errors"
	"io"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

// cutsAt returns whether any cut falls after so many requests, of which the file
// itself sets some apart as warm-up.
func cutsAt(cuts []Cut) func(requests, warmup int) bool {
	fromStart, fromWarmup := map[int]bool{}, map[int]bool{}
	for _, c := range cuts {
		if c.Warmup == Auto {
			fromWarmup[c.Requests] = true
		} else {
			fromStart[c.Warmup], fromStart[c.Warmup+max(c.Requests, 0)] = true, true
		}
	}
	return func(requests, warmup int) bool {
		return requests > 0 && (fromStart[requests] || fromWarmup[requests-warmup])
	}
}

// collectStats reads every record, and keeps what a Trace says of them.
func (t *Trace) collectStats(ctx context.Context, next func() (Record, error), isCut func(requests, warmup int) bool) error {
	const maxConsumers = 1000
	seen := map[string]bool{"": true}
	var last Record
	for thisSecond := 0; ctx.Err() == nil; t.Requests++ {
		record, err := next()
		if errors.Is(err, io.EOF) {
			return t.finish(last, t.phases)
		} else if err != nil {
			return err
		}
		if isCut(t.Requests, t.warmup) {
			t.starts[t.Requests] = record.At
		}
		if len(t.Consumers) < maxConsumers && !seen[record.Consumer] {
			name := strings.Clone(record.Consumer)
			seen[name], t.Consumers = true, append(t.Consumers, name)
		}
		if t.Timed && t.phases != nil && record.At < t.phases.Measure {
			t.warmup++
		}
		if record.hashed {
			t.Hashed++
		} else if record.Object == 0 {
			t.Zeros++
		}
		if t.Timed && t.Requests > 0 && record.At == last.At {
			t.Simultaneous++
		}
		if record.At/time.Second != last.At/time.Second {
			thisSecond = 0
		}
		thisSecond++
		t.Busiest, last = max(t.Busiest, thisSecond), record
		t.addSize(record)
	}
	return context.Cause(ctx)
}

func (t *Trace) addSize(r Record) {
	if t.Requests == 0 || r.Size < t.Smallest {
		t.Smallest = r.Size
	}
	if r.Size > t.Largest {
		t.Largest, t.LargestLine = r.Size, r.line
	}
	t.Bytes += float64(r.Size)
}

func (t *Trace) finish(last Record, p *Phases) error {
	if t.Requests == 0 {
		return textfile.InFile(t.Path, format.ErrEmpty)
	}
	t.starts[t.Requests] = last.At + 1
	if p != nil && t.warmup < t.Requests {
		t.starts[t.warmup], t.starts[t.Requests] = p.Measure, max(p.End, last.At+1)
	}
	return nil
}
