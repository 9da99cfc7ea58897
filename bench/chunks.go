//go:build linux

package main

import "fmt"

// chunks measures the simulator's memory for a cached chunk: the peak of the whole command
// with one large, full cache, less that with a cache of one chunk.
func (b *bench) chunks() error {
	cache := size(b, 1_000_000, 20_000)
	for _, chunkSize := range []int{100, 8000} {
		var large, small series
		peak := func(capacity int) func() (float64, error) {
			return func() (float64, error) {
				o, err := b.served(nil, append(line(1, ""), "backend=sim", fmt.Sprint("cache.size=", capacity), fmt.Sprint("workload.chunk_size=", chunkSize),
					"workload.catalog=500000000", "workload.popularity=uniform", fmt.Sprint("workload.warmup=", cache*6/5), fmt.Sprint("workload.requests=", cache/4))...)
				if err != nil {
					return 0, err
				}
				if o.Metrics["evictions"] != o.Metrics["cache_writes"] {
					return 0, fmt.Errorf("the warm-up did not fill a cache of %d", capacity)
				}
				return o.peak, nil
			}
		}
		if err := b.inTurns(into(&large, peak(cache)), into(&small, peak(1))); err != nil {
			return err
		}
		for i := range large {
			if large[i] <= small[i] && !b.short {
				return fmt.Errorf("a full cache peaked at %v bytes, and an empty one at %v", large[i], small[i])
			}
			large[i] = (large[i] - small[i]) / float64(cache-1)
		}
		show(fmt.Sprintf("simulator's memory for a cached chunk of %d bytes", chunkSize), large, "bytes")
	}
	return nil
}
