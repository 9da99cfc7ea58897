package tally

import "slices"

// Bin holds the requests that were due in one interval of the timeline.
type Bin struct {
	Index int
	Outcomes
	Delivered            int64 // requests, due whenever, that were satisfied in it
	Watched, WatchedHits int64 // requests for the watched object, and its cache hits
}

func (b *Bin) join(other *Bin) {
	b.Add(&other.Outcomes)
	b.Delivered += other.Delivered
	b.Watched += other.Watched
	b.WatchedHits += other.WatchedHits
}

// Record adds the outcome of a request that was due in one of the phase's intervals,
// and ended in another.
func (c *Consumer) Record(due, ended int, o *Outcomes, watched bool) {
	c.Add(o)
	bin := c.bin(due >> c.Doublings)
	if bin.Add(o); watched {
		bin.Watched++
		bin.WatchedHits += o.CacheHits
	}
	c.bin(ended >> c.Doublings).Delivered += o.Satisfied()
}

// Fit doubles the length of the bins until so many of them reach one of the phase's intervals.
func (c *Consumer) Fit(interval, bins int) {
	for ; interval>>c.Doublings >= bins; c.Doublings++ {
		narrow := c.Timeline
		c.Timeline = c.Timeline[:0]
		for _, bin := range narrow {
			c.bin(bin.Index / 2).join(&bin)
		}
	}
}

func (c *Consumer) bin(index int) *Bin {
	i := len(c.Timeline)
	for i > 0 && c.Timeline[i-1].Index >= index {
		i--
	}
	if i == len(c.Timeline) || c.Timeline[i].Index != index {
		c.Timeline = slices.Insert(c.Timeline, i, Bin{Index: index})
	}
	return &c.Timeline[i]
}

// JoinTimelines returns every bin of the consumers together, as long as the longest of theirs.
// The bins cover so many of the phase's intervals, and go on to the last request to be due.
// Answers that came later are left out.
func JoinTimelines(consumers []*Consumer, intervals int) (bins []Bin, doublings int) {
	for _, c := range consumers {
		doublings = max(doublings, c.Doublings)
	}
	last := (intervals - 1) >> doublings
	for _, c := range consumers {
		for _, bin := range c.Timeline {
			if bin.Outcomes != (Outcomes{}) {
				last = max(last, bin.Index>>(doublings-c.Doublings))
			}
		}
	}
	for i := range last + 1 {
		bins = append(bins, Bin{Index: i})
	}
	for _, c := range consumers {
		for _, bin := range c.Timeline {
			if i := bin.Index >> (doublings - c.Doublings); i <= last {
				bins[i].join(&bin)
			}
		}
	}
	return bins, doublings
}
