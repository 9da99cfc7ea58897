package ranking

import (
	"fmt"
	"math"
	"slices"
)

// MostRepeated is the share of a run's requests that may be sent again or fail, if it is
// to have a share of the optimum.
const MostRepeated = 0.001

// Optimum is what the best fixed placement that was found would give.
type Optimum struct {
	MeanHops     float64 `json:"mean_hops"`
	UncachedHops float64 `json:"mean_hops_uncached"`
	HopReduction float64 `json:"hop_reduction"`
	// Bound is a hop reduction that no fixed placement exceeds.
	Bound float64 `json:"hop_reduction_bound"`
}

// Figure returns the optimum's value of a metric. It is NaN if there is no optimum, or if
// the optimum does not bound that metric.
func (o *Optimum) Figure(metric string) float64 {
	switch {
	case o == nil:
	case metric == Hops.Name:
		return o.MeanHops
	case metric == hopReduction.Name:
		return o.HopReduction
	case metric == OfOptimum.Name && o.HopReduction > 0:
		return 1
	}
	return math.NaN()
}

// ShowsOptimum reports whether any policy has a share of the optimum.
func (t *Table[R]) ShowsOptimum() bool {
	return slices.ContainsFunc(t.Entries, func(e *Entry[R]) bool { return e.Estimate(OfOptimum).N > 0 })
}

// OptimumNotes says what the share of the optimum means, and why runs lack it.
func OptimumNotes[R any](runs []R, describe func(R) Run) (notes []string) {
	var reasons []string
	lacking, gap, shown := map[string][]Run{}, 0.0, false
	for _, record := range runs {
		r := describe(record)
		reason := r.NoOptimum
		if _, has := r.Metrics[OfOptimum.Name]; has && r.Optimum != nil {
			gap, shown = max(gap, r.Optimum.Bound/r.Optimum.HopReduction-1), true
		} else if r.Optimum != nil && r.Metrics["retransmissions"]+r.Metrics["failed"] > MostRepeated*r.Metrics["requests"] {
			reason = fmt.Sprintf("over %v%% of the requests were sent again or failed, which distorts the hops", 100*MostRepeated)
		}
		if reason != "" && lacking[reason] == nil {
			reasons = append(reasons, reason)
		}
		lacking[reason] = append(lacking[reason], r)
	}
	if shown {
		notes = append(notes, fmt.Sprintf("The share of optimum is the hops saved, divided by those that the best fixed placement saves (found to within %.1f%%). "+
			"It bounds policies that never steer a request, apart from sampling noise; those that steer may pass 1.", math.Ceil(1000*gap)/10))
	}
	for _, reason := range reasons {
		notes = append(notes, fmt.Sprintf("No share of optimum in %s: %s.", some(lacking[reason], len(runs)), reason))
	}
	return notes
}
