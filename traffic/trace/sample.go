package trace

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

// Sample chooses a share of the objects by a hash, with all their requests. A cache that is
// smaller by the same share then has about the same hit ratio. This is known as
// spatial sampling. The zero value keeps every object.
type Sample struct {
	Share float64
	Seed  uint64
}

// Keeps reports whether an object is in the sample.
func (s Sample) Keeps(object uint64) bool {
	return s.Share == 0 || float64(seed.Mix(seed.Mix(object)^seed.Mix(^s.Seed))>>11) < s.Share*(1<<53)
}

// Sampled reads a checked trace again, and returns one that has only a sample's requests.
func (t *Trace) Sampled(ctx context.Context, sample Sample, cuts []Cut) (*Trace, error) {
	s := *t
	s.Sample, s.starts, s.described = sample, map[int]time.Duration{}, new(sync.Map)
	s.Requests, s.Hashed, s.Zeros, s.Simultaneous, s.Busiest, s.warmup = 0, 0, 0, 0, 0, 0
	s.Consumers, s.Largest, s.Bytes = nil, 0, 0
	err := s.Replay(func(next func() (Record, error)) error { return s.collectStats(ctx, next, cutsAt(cuts)) })
	if errors.Is(err, format.ErrEmpty) {
		err = fmt.Errorf("%s has no request in the sample of seed %d; raise workload.sample", t.Path, sample.Seed)
	}
	return &s, err
}

// Name is what messages call the trace: its file's name, and its sample if it is one.
func (t *Trace) Name() string {
	if t.Sample.Share == 0 {
		return filepath.Base(t.Path)
	}
	return fmt.Sprintf("%s, %s sample of seed %d", filepath.Base(t.Path), spec.FormatPercent(t.Sample.Share), t.Sample.Seed)
}

// filter leaves out the records that are not in the sample.
func (s Sample) filter(next func() (Record, error)) func() (Record, error) {
	if s.Share == 0 {
		return next
	}
	return func() (Record, error) {
		for {
			if r, err := next(); err != nil || s.Keeps(r.Object) {
				return r, err
			}
		}
	}
}
