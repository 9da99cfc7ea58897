package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"time"
)

// longest bounds a run's length in experiment time, far from any overflow.
const longest = 20 * 365 * 24 * time.Hour

// check refuses values that are each valid but do not fit together.
func (s *Settings) check() error {
	w := &s.Workload
	const year = 365 * 24 * 3600
	seconds := (float64(w.Warmup) + float64(w.Requests)) / w.Rate
	if seconds > longest.Seconds() {
		return s.Blame("workload.rate", fmt.Errorf("the run would last %.3g years; raise the rate", seconds/year))
	}
	warmup, measure := w.Spans()
	// A trace may be twice as long as a synthetic workload.
	if seconds = (warmup + measure).Seconds(); s.Speedup > 0 && seconds/s.Speedup > 2*longest.Seconds() {
		return s.Blame("speedup", fmt.Errorf("the run would last %.3g years; raise the speedup", seconds/s.Speedup/year))
	}
	chunks := w.Chunks
	if w.DrawsSizes() {
		chunks = w.MostChunks()
	}
	if wait := w.Timeout.Seconds() * float64(w.Retries+1) * float64(chunks); wait > longest.Seconds() {
		return s.Blame("workload.timeout", fmt.Errorf("with its retries, an object could take %.3g years to fail; shorten it", wait/year))
	}
	const mostBins = 1_000_000
	if s.Timeline > 0 && measure/s.Timeline > mostBins {
		return s.Blame("timeline", fmt.Errorf("%v gives over %d rows; lengthen it", s.Timeline, mostBins))
	}
	if w.sample < 1 && w.traceFile.Path == "" {
		return s.Blame("workload.sample", errors.New("only a trace can be sampled; remove the key, or lower workload.catalog"))
	}
	if err := s.Cache.Size.check(w); err != nil {
		return s.Blame("cache.size", err)
	}
	for _, o := range s.Cache.Nodes {
		if err := o.Size.check(w); err != nil {
			return o.Blame(err)
		}
	}
	if err := s.checkPopularity(); err != nil {
		return err
	}
	return cmp.Or(s.checkLifetime(), s.checkDynamics(), s.checkRegions(), s.checkFreshness(), s.checkEvents(), s.checkCommands(), s.checkForwarding(),
		s.checkController(), s.checkReferences(), s.checkWorkers())
}
