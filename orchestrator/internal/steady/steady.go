// Package steady tells whether a run's caches have settled. docs/warmup.md explains the test.
package steady

import (
	"fmt"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
)

const (
	// tolerance is the most that the hit ratio, or the hops as a share of their mean,
	// may change while the length of the run doubles.
	tolerance = 0.002
	// noise is the standard errors within which a change proves nothing.
	noise = 3.3

	batchesInPhase = 20
	// An automatic warm-up is judged by its last two doublings, and lasts so many of
	// the strategy's periods.
	window, leastPeriods = 4, 8
)

// History is what a run's phases have shown so far. The zero value is that of cold caches.
type History struct {
	Freshness time.Duration // of stored chunks, or 0
	Lifetime  time.Duration // of objects, or 0

	batches  []batch
	requests float64
	elapsed  time.Duration
	period   time.Duration // the longest of the strategies' timers

	// Of the last phase.
	began     float64
	contents  [][]uint64 // at its end, by node and sorted
	held      int        // chunks in all caches at its end
	grown     int        // how many more than at its start
	kept      int        // how many of them were in the same cache at its start
	dropped   int        // chunks that strategies removed without evicting them
	beganTime time.Duration
}

// Add takes in a phase that has been played.
func (h *History) Add(counts []tally.Node, span time.Duration) {
	h.began, h.beganTime, h.elapsed = h.requests, h.elapsed, h.elapsed+span
	h.addBatches(counts)
	h.addContents(counts)
}

func (h *History) addBatches(counts []tally.Node) {
	var consumers []*tally.Consumer
	var all int64
	for _, n := range counts {
		if n.Consumer != nil {
			consumers, all = append(consumers, n.Consumer), all+n.Consumer.Satisfied()
		}
	}
	bins, _ := tally.JoinTimelines(consumers, 0)
	var sum tally.Outcomes
	var done int64
	for _, bin := range bins {
		sum.Add(&bin.Outcomes)
		n := sum.Satisfied()
		if n == 0 || (done+n)*batchesInPhase/all == done*batchesInPhase/all {
			continue
		}
		h.batches = append(h.batches, batch{h.requests + float64(n)/2, float64(n), float64(sum.CacheHits) / float64(n), float64(sum.Hops) / float64(n)})
		h.requests, done, sum = h.requests+float64(n), done+n, tally.Outcomes{}
	}
}

func (h *History) addContents(counts []tally.Node) {
	if h.contents == nil {
		h.contents = make([][]uint64, len(counts))
	}
	before, admitted := h.held, 0
	h.held, h.kept = 0, 0
	for i, n := range counts {
		r := n.Router
		if r == nil {
			continue
		}
		for _, key := range r.Cached {
			if _, found := slices.BinarySearch(h.contents[i], key); found {
				h.kept++
			}
		}
		h.contents[i] = append(h.contents[i][:0], r.Cached...)
		slices.Sort(h.contents[i])
		h.held, admitted, h.period = h.held+len(r.Cached), admitted+int(r.Writes-r.Evictions), max(h.period, r.Period)
	}
	h.grown = h.held - before
	h.dropped = max(admitted-h.grown, 0)
}

// trends returns those of the hit ratio and of the hops, from a request on.
func (h *History) trends(from float64) (hits, hops trend) {
	first, _ := slices.BinarySearchFunc(h.batches, from, func(b batch, from float64) int { return int(b.middle - from) })
	return fit(h.batches[first:], func(b batch) float64 { return b.hits }), fit(h.batches[first:], func(b batch) float64 { return b.hops }).relative()
}

// filling reports whether the caches grew by more than a share of what they hold in the
// last phase. Where strategies drop chunks, that number also wanders at random.
func (h *History) filling(share float64) bool {
	grown := float64(h.grown)
	return grown > share*float64(h.held) && grown*grown > noise*noise*float64(h.dropped)
}

// expiry returns the freshness, or 0 if it is too long to matter. In that time each cached
// chunk goes stale at most once, which costs one hit.
func (h *History) expiry() time.Duration {
	if float64(h.held)*h.elapsed.Seconds() <= tolerance*h.requests*h.Freshness.Seconds() {
		return 0
	}
	return h.Freshness
}

// Settled reports whether a warm-up may end. Its last phase must be as long as all
// those before it together.
func (h *History) Settled() bool {
	hits, hops := h.trends(h.requests / window)
	switch {
	case h.elapsed/leastPeriods < max(h.period, h.expiry(), h.Lifetime), h.filling(1.0 / 3):
		return false
	case h.requests == 0, hits.flat() && hops.flat(): // with no request served, nothing will change
		return true
	}
	// A cache that is soon renewed soon forgets that it was cold.
	renewed := 3*h.kept < h.held && !h.filling(0.02)
	return renewed && !hits.moves() && !hops.moves()
}

// Doubt says what shows that the caches had not settled by the last phase, or returns "".
// A warm-up that failed to be Settled is held to the same, longer window.
func (h *History) Doubt(failed bool) string {
	hits, hops := h.trends(h.began / 2)
	if failed {
		hits, hops = h.trends(h.began / window)
	}
	switch {
	case hits.moves():
		return fmt.Sprintf("the hit ratio was still changing by %+.3f for each doubling of the requests", hits.slope)
	case hops.moves():
		return fmt.Sprintf("the hops were still changing by %+.1f%% for each doubling of the requests", 100*hops.slope)
	case h.beganTime < h.period:
		return fmt.Sprintf("the warm-up was shorter than the strategy's period of %v", h.period)
	case h.beganTime < h.Lifetime:
		return fmt.Sprintf("the warm-up was shorter than the objects' lifetime of %v", h.Lifetime)
	case h.beganTime < h.expiry():
		return fmt.Sprintf("the warm-up was shorter than the freshness of %v, so no chunk had become stale", h.Freshness)
	case h.filling(1.0 / 3), h.filling(0.02) && (!hits.flat() || !hops.flat()):
		return fmt.Sprintf("the caches were still filling: they grew by %d to %d chunks while counting", h.grown, h.held)
	}
	return ""
}
