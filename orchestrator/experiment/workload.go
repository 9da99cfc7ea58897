package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
	"github.com/cachenet/cachenet/traffic"
	"github.com/cachenet/cachenet/traffic/trace"
)

// Workload is the workload section.
//
// With a Trace, the other fields also describe a synthetic workload that is about
// as heavy, for forecasts and pilots: a boundless catalog, the rate of the trace's
// busiest second, and objects of its mean size.
type Workload struct {
	Trace     *trace.Trace // or nil
	traceFile traceFile
	sample    float64 // the share of its objects that are replayed
	// footprint is each of those objects once. It is counted only if a cache's size needs it.
	footprint struct {
		Chunks int
		Bytes  float64
	}

	Catalog          int
	Popularity       *traffic.Popularity
	Rate             float64
	Warmup, Requests int
	Consumers        []ConsumerOverride
	ChunkSize        int
	Chunks, Window   int
	Layers           int
	Timeout          time.Duration
	Retries          int

	Freshness time.Duration // 0 for no limit
	Lifetime  time.Duration // of objects; 0 for a fixed catalog
	fade      string

	ConsumerSkew  float64 // the Zipf exponent of the consumers' rates
	Regions       int
	regionalShare float64

	// If sizes are drawn, Chunks is meanChunks rounded up.
	ObjectSize *traffic.Sizes
	meanChunks float64

	autoWarmup  bool
	warmupLimit int // chunks
	warmupOn    string

	swapShare float64
	swapEvery time.Duration

	flashShare        float64
	flashObject       int // 0 for the catalog's last
	flashAt, flashFor time.Duration
}

// ConsumerOverride is an entry of workload.consumers. A nil field says nothing.
type ConsumerOverride struct {
	Node       string
	Rate       *float64
	Popularity *traffic.Popularity
	Region     *int
	place      string
}

// span returns the time over which a number of objects are asked for.
func (w *Workload) span(objects int) time.Duration {
	return time.Duration(float64(objects) / w.Rate * float64(time.Second))
}

// Spans returns how long the warm-up and the measurement last.
func (w *Workload) Spans() (warmup, measure time.Duration) {
	if w.Trace == nil || !w.Trace.Timed {
		return w.span(w.Warmup), w.span(w.Requests)
	}
	p := w.Trace.Phases(trace.Cut{Warmup: w.Warmup, Requests: w.Requests})
	return p.Measure, p.End - p.Measure
}

// Swaps returns how popularity changes, or nil if it does not.
func (w *Workload) Swaps() *traffic.Swaps {
	if w.swapShare == 0 {
		return nil
	}
	head := w.Popularity.Head(uint64(w.Catalog))
	return &traffic.Swaps{Every: w.swapEvery, Head: head, Pairs: int(math.Round(w.swapShare * float64(head)))}
}

// Flash returns the flash crowd of the measured phase, or nil.
func (w *Workload) Flash() *traffic.Flash {
	if w.flashShare == 0 {
		return nil
	}
	return &traffic.Flash{
		Object: uint64(cmp.Or(w.flashObject, w.Catalog)), Share: w.flashShare,
		From: w.flashAt, Until: w.flashAt + cmp.Or(w.flashFor, longest),
	}
}

// Region returns the ranking of the region with a number, or nil if all have the same.
func (w *Workload) Region(number int) *traffic.Region {
	if w.Regions < 2 || w.regionalShare == 0 {
		return nil
	}
	return &traffic.Region{Number: number, Share: w.regionalShare}
}

// ShotNoise returns how objects come and go in a phase that starts so long after the
// measurement does, or nil if they do not.
func (w *Workload) ShotNoise(start time.Duration) *traffic.ShotNoise {
	if w.Lifetime == 0 {
		return nil
	}
	return &traffic.ShotNoise{Lifetime: w.Lifetime, Abrupt: w.fade == "abrupt", Start: start}
}

// Watched returns the object whose copies are followed, or 0.
func (s *Settings) Watched() uint64 {
	if flash := s.Workload.Flash(); flash != nil && s.watch == 0 {
		return flash.Object
	}
	return uint64(s.watch)
}

// checkPopularity refuses a law that does not fit the catalog.
func (s *Settings) checkPopularity() error {
	w := &s.Workload
	if err := w.Popularity.Check(uint64(w.Catalog)); err != nil {
		return s.Blame("workload.popularity", err)
	}
	for _, o := range w.Consumers {
		if err := cmp.Or(o.Popularity, w.Popularity).Check(uint64(w.Catalog)); err != nil {
			return o.Blame(fmt.Errorf("%q: popularity: %w", o.Node, err))
		}
	}
	return nil
}

// checkDynamics refuses swaps and flash crowds that would do nothing, or too much.
func (s *Settings) checkDynamics() error {
	w := &s.Workload
	if flash := w.Flash(); flash != nil && flash.From >= w.span(w.Requests) {
		return s.Blame("workload.flash_at", fmt.Errorf("%v is not within the %v of measurement", flash.From, w.span(w.Requests)))
	}
	if w.flashObject > w.Catalog {
		return s.Blame("workload.flash_object", fmt.Errorf("the catalog ends at %d", w.Catalog))
	}
	if s.watch > w.Catalog {
		return s.Blame("watch", fmt.Errorf("the catalog ends at %d", w.Catalog))
	}
	swaps := w.Swaps()
	if swaps == nil {
		return nil
	}
	const mostSwaps = 200_000 // every consumer remembers each one
	switch span := w.span(w.Warmup + w.Requests); {
	case swaps.Head >= uint64(w.Catalog):
		return s.Blame("workload.swap_share", errors.New("the catalog has no objects beyond its popular head"))
	case swaps.Pairs == 0:
		return s.Blame("workload.swap_share", fmt.Errorf("the popular head has %d objects, so that share of it is none", swaps.Head))
	case span <= swaps.Every:
		return s.Blame("workload.swap_every", fmt.Errorf("the run lasts %v, and would end before the first swap", span))
	case float64(swaps.Pairs)*float64(span/swaps.Every) > mostSwaps:
		return s.Blame("workload.swap_share", fmt.Errorf("%d swaps every %v come to over %d; lower the share, or swap less often", swaps.Pairs, swaps.Every, mostSwaps))
	}
	return nil
}

var regionNumber = whole[int](1, 10_000)

var consumerFields = record[ConsumerOverride]{
	"rate":       scalar(optional(number(0, 1e9)), func(o *ConsumerOverride) **float64 { return &o.Rate }),
	"region":     scalar(optional(regionNumber), func(o *ConsumerOverride) **int { return &o.Region }),
	"popularity": kinded("laws", traffic.ParsePopularity, func(o *ConsumerOverride) **traffic.Popularity { return &o.Popularity }),
}

var eachConsumerField = field[Settings]{
	form: form.ByName(consumerFields.form()),
	read: func(s *Settings, v value) error {
		consumers, err := v.entries()
		for _, c := range consumers {
			key, o := "workload.consumers."+c.name, ConsumerOverride{Node: c.name, place: c.place()}
			if err := consumerFields.readAll(&o, key, c.value); err != nil {
				return c.blame(key, err)
			}
			s.Workload.Consumers = append(s.Workload.Consumers, o)
		}
		return err
	},
	write: func(s *Settings) any {
		consumers := map[string]any{}
		for _, o := range s.Workload.Consumers {
			consumers[o.Node] = consumerFields.write(&o)
		}
		return consumers
	},
}
