package results

import (
	"math"
	"strconv"
	"time"
)

const (
	// safeCPU is the share of the cores that a run should stay within. Batching makes
	// packets cheaper under load, so half the pace takes more than half the time.
	safeCPU = 0.4
	// No host needs longer to move a packet over a link. Delay beyond this is spent in a
	// queue or a stall, and says nothing of the pace that the host can hold.
	slowestCrossing = 500 * time.Microsecond
	leastSpeedup    = 1e-4 // that an experiment may have
)

// advise finds out why the host fell behind: it stalled, or the pace was too high.
func (o *Observation) advise(f *Fidelity, t *totals) {
	if stall := o.stall(t); stall > 0 && f.ThrottledShare <= maxThrottled && o.Host.LateTurns == 0 {
		f.StallMs = float64(stall) / millisecond
		return
	}
	f.SuggestedSpeedup = max(RoundSpeedup(o.Speedup*min(0.5, o.Headroom())), leastSpeedup)
}

// stall returns the longest that the host held up a request, on the wall clock, if it had
// CPU to spare and kept up with the requests that it did not hold up. Otherwise it returns 0.
func (o *Observation) stall(t *totals) (longest time.Duration) {
	const leastPrompt = 0.2 // of the requests; fewer do not show that the host can keep up
	prompt, overhead := t.Satisfied(), t.Overhead
	for _, b := range t.Overheads.Buckets() {
		if wall := time.Duration(float64(b.Mean()) / o.Speedup); wall > lateAfter {
			prompt, overhead, longest = prompt-b.Count, overhead-b.Sum, wall
		}
	}
	share := ratio(prompt, t.Satisfied())
	if share >= leastPrompt && o.cpuHeadroom() >= 1 && o.delayHeadroom(t, overhead/share) >= 0.5 {
		return longest
	}
	return 0
}

// Headroom estimates how many times faster an emulated run could have gone, and
// stayed well within the verdict's thresholds. Below 1, it should have gone slower.
func (o *Observation) Headroom() float64 {
	t := o.totals()
	byCPU := o.cpuHeadroom()
	byDelay := o.delayHeadroom(t, min(t.Overhead, 2*float64(t.Hops)*float64(slowestCrossing)*o.Speedup))
	if byCPU < 1 {
		// Most of that delay was queueing, which goes once the load fits.
		byDelay = max(byDelay, byCPU/4)
	}
	return min(byCPU, max(byDelay, 0.001))
}

func (o *Observation) cpuHeadroom() float64 {
	available := float64(o.Span) / o.Speedup * o.Host.UsableCores()
	return safeCPU * available / float64(max(o.Host.CPU, 1))
}

// delayHeadroom is 1 if so much overhead, summed over the requests, is half of what the
// verdict allows. The host's delay is fixed on the wall clock, so its part grows with the pace.
func (o *Observation) delayHeadroom(t *totals, overhead float64) float64 {
	switch {
	case o.delayed() && overhead > 0:
		return maxOverhead / 2 * (t.Latency - t.Overhead) / overhead
	case !o.delayed() && !o.limited() && t.faces.Lost == 0 && t.Aggregated > 0:
		headroom := maxAggregation / 2 * ratio(t.Satisfied(), t.Aggregated)
		if overhead > 0 {
			headroom *= t.Overhead / overhead
		}
		return headroom
	}
	return math.Inf(1)
}

// RoundSpeedup rounds down to 1, 2 or 5 times a power of ten.
func RoundSpeedup(x float64) float64 {
	text := []byte(strconv.FormatFloat(x, 'e', 6, 64))
	text[0] = "0122255555"[text[0]-'0']
	copy(text[2:], "000000")
	rounded, _ := strconv.ParseFloat(string(text), 64) // it is FormatFloat's, with other digits
	return rounded
}
