package results

import (
	"math"
	"strconv"
)

// safeCPU is the share of the cores that a run should stay within. Batching makes
// packets cheaper under load, so half the pace takes more than half the time.
const safeCPU = 0.4

// Headroom estimates how many times faster an emulated run could have gone, and
// stayed well within the verdict's thresholds. Below 1, it should have gone slower.
func (o *Observation) Headroom() float64 {
	t := o.totals()
	available := float64(o.Span) / o.Speedup * o.Host.UsableCores()
	byCPU := safeCPU * available / float64(max(o.Host.CPU, 1))

	// The host's delay is fixed on the wall clock, so its part grows with the pace.
	byDelay := math.Inf(1)
	switch {
	case o.delayed() && t.Overhead > 0:
		byDelay = maxOverhead / 2 * (t.Latency - t.Overhead) / t.Overhead
	case !o.delayed() && !o.limited() && t.faces.Lost == 0 && t.Aggregated > 0:
		byDelay = maxAggregation / 2 * ratio(t.Satisfied(), t.Aggregated)
	}
	if byCPU < 1 {
		// Most of that delay was queueing, which goes once the load fits.
		byDelay = max(byDelay, byCPU/4)
	}
	return min(byCPU, max(byDelay, 0.001))
}

// RoundSpeedup rounds down to 1, 2 or 5 times a power of ten.
func RoundSpeedup(x float64) float64 {
	text := []byte(strconv.FormatFloat(x, 'e', 6, 64))
	text[0] = "0122255555"[text[0]-'0']
	copy(text[2:], "000000")
	rounded, _ := strconv.ParseFloat(string(text), 64) // it is FormatFloat's, with other digits
	return rounded
}
