package results

import (
	"math"

	"github.com/cachenet/cachenet/internal/link"
)

// linkLoads returns the mean and the highest rate, in Mbit/s, that routers offered to one
// direction of a link between two of them. Both are NaN if that is undefined.
func (o *Observation) linkLoads() (mean, highest float64) {
	var sum, most, directions int64
	for _, d := range o.directions() {
		if d.from.Role != "router" || d.to.Role != "router" {
			continue
		}
		if d.sender.Unseen > 0 {
			return math.NaN(), math.NaN()
		}
		bytes := d.sender.Bytes + link.Overhead*d.sender.Sent()
		sum, most, directions = sum+bytes, max(most, bytes), directions+1
	}
	// A trace whose requests all have one time gets a span of a nanosecond.
	if directions == 0 || o.Span <= 1 {
		return math.NaN(), math.NaN()
	}
	scale := 8 / 1e6 / o.Span.Seconds()
	return scale * ratio(sum, directions), scale * float64(most)
}
