package results

import (
	"time"

	"github.com/cachenet/cachenet/internal/tally"
)

// timeline returns every bin, with all consumers' requests, and how often their
// length has doubled from the Interval.
func (o *Observation) timeline() (bins []tally.Bin, doublings int) {
	var consumers []*tally.Consumer
	for _, n := range o.Nodes {
		if n.Consumer != nil {
			consumers = append(consumers, n.Consumer)
		}
	}
	return tally.JoinTimelines(consumers, int((o.Span+o.Interval-1)/o.Interval))
}

func timeColumn(interval time.Duration) column[tally.Bin] {
	return column[tally.Bin]{"time_s", func(b tally.Bin) any { return (time.Duration(b.Index) * interval).Seconds() }}
}

func (o *Observation) timelineTable() []byte {
	bins, doublings := o.timeline()
	return table([]column[tally.Bin]{
		timeColumn(o.Interval << doublings),
		{"requests", func(b tally.Bin) any { return b.Satisfied() + b.Failed }},
		{"satisfied", func(b tally.Bin) any { return b.Satisfied() }},
		{"failed", func(b tally.Bin) any { return b.Failed }},
		{"cache_hits", func(b tally.Bin) any { return b.CacheHits }},
		{"origin_hits", func(b tally.Bin) any { return b.OriginHits }},
		{"aggregated", func(b tally.Bin) any { return b.Aggregated }},
		{"hit_ratio", func(b tally.Bin) any { return ratio(b.CacheHits, b.Satisfied()) }},
		{"mean_hops", func(b tally.Bin) any { return ratio(b.Hops, b.Satisfied()) }},
		{"latency_mean_ms", func(b tally.Bin) any { return ratio(b.Latency, b.Satisfied()) / millisecond }},
		{"delivered", func(b tally.Bin) any { return b.Delivered }},
	}, bins)
}

// watchTable follows the watched object through the timeline's intervals.
func (o *Observation) watchTable() []byte {
	bins, doublings := o.timeline()
	holders := make([]int, len(bins)) // first the changes, then their running sum
	for _, n := range o.Nodes {
		if n.Router == nil {
			continue
		}
		held := false
		for _, h := range n.Router.Watch {
			if i := min(max(h.Interval, 0)>>doublings, len(bins)-1); h.Holds && !held {
				holders[i]++
			} else if held && !h.Holds {
				holders[i]--
			}
			held = h.Holds
		}
	}
	for i := 1; i < len(holders); i++ {
		holders[i] += holders[i-1]
	}
	return table([]column[tally.Bin]{
		timeColumn(o.Interval << doublings),
		{"caches", func(b tally.Bin) any { return holders[b.Index] }},
		{"requests", func(b tally.Bin) any { return b.Watched }},
		{"hits", func(b tally.Bin) any { return b.WatchedHits }},
		{"misses", func(b tally.Bin) any { return b.Watched - b.WatchedHits }},
		{"hit_miss_ratio", func(b tally.Bin) any { return ratio(b.WatchedHits, b.Watched-b.WatchedHits) }},
	}, bins)
}
