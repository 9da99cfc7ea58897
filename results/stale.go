package results

import "slices"

// Only runs with a limited freshness have these metrics.
const staleLookups, stalePerRequest = "stale_lookups", "stale_per_request"

func (o *Observation) addStale(m Metrics, satisfied int64) {
	if !o.Expiring {
		return
	}
	var stale int64
	for i := range o.Nodes {
		if r := o.Nodes[i].Router; r != nil {
			stale += r.Stale
		}
	}
	if m[staleLookups] = float64(stale); satisfied > 0 {
		m[stalePerRequest] = ratio(stale, satisfied)
	}
}

// optionalMetrics returns the names of the metrics that only some experiments have.
func optionalMetrics(runs []*Run) (names []string) {
	if slices.ContainsFunc(runs, func(r *Run) bool { _, has := r.Metrics[staleLookups]; return has }) {
		names = []string{staleLookups, stalePerRequest}
	}
	return append(names, CustomMetrics(runs)...)
}
