// Package bounds has the default sizes of policies' tables. They grow with the caches and
// with the chunks that all consumers ask for in a second, and not with the catalog.
package bounds

import "time"

// Table is the size of a table of chunks that were asked for. No size is enough for every
// catalog, so the demand alone raises it no further than a million.
func Table(capacity int, rate float64) int {
	return max(10_000, 100*capacity, min(Requests(rate, time.Minute), 1e6))
}

// Meter has room for a window in which no two requests are alike, and for bursts.
func Meter(rate float64, window time.Duration) int { return max(100_000, 4*Requests(rate, window)) }

// Requests returns the chunks that the whole network is asked for in a time.
func Requests(rate float64, in time.Duration) int { return int(min(rate*in.Seconds(), 1e9)) }
