package results

import (
	"math"

	"github.com/cachenet/cachenet/results/internal/ranking"
)

// Optimum describes the best fixed placement that was found for a run's routes, caches and
// demand. Its figures are expected values, and do not depend on the requests that were drawn.
type Optimum = ranking.Optimum

// shareOfOptimum is the run's hop reduction over the optimum's.
func (t *totals) shareOfOptimum() float64 {
	// A request that is repeated often finds the copy that its own lost Data left behind, and
	// one that fails is not counted. Either would pass for hops saved.
	if t.optimum == nil || ratio(t.Retransmissions+t.Failed, t.Requests) > ranking.MostRepeated {
		return math.NaN()
	}
	return ratio(ratio(t.OriginHops-t.Hops, t.OriginHops), t.optimum.HopReduction)
}

// optimumColumns are empty for a run without an optimum.
var optimumColumns = []column[*Run]{
	{"optimum_mean_hops", func(r *Run) any { return r.Optimum.Figure("mean_hops") }},
	{"optimum_hop_reduction", func(r *Run) any { return r.Optimum.Figure("hop_reduction") }},
}
