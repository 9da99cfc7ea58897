package orchestrator

import (
	"slices"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/traffic/trace"
)

// appraisal is what planning shows of the runs on one network, whatever the host.
type appraisal struct {
	hops           float64   // from a consumer to a producer, on average
	memory         []float64 // by run: the bytes that it may need
	network, trace []string  // notes
}

func appraise(n *plan.Network, runs []*experiment.Run) (*appraisal, error) {
	a := &appraisal{hops: n.MeanHops(), network: slices.Clone(n.Graph.Notes)}
	noted := map[*trace.Trace]bool{}
	for _, r := range runs {
		caches, err := n.Caches(&r.Settings)
		if err != nil {
			return nil, err
		}
		if _, err := n.Tastes(&r.Settings); err != nil {
			return nil, err
		}
		a.memory = append(a.memory, backends[r.Backend].Memory(n)+plan.CacheBytes(caches, &r.Settings, a.hops))
		if n.EstimatesBetweenness(caches, &r.Settings) {
			a.network = addNew(a.network, "the network is too large for exact betweenness, which is estimated from a sample of its routers")
		}
		a.network = addNew(a.network, warmupNotes(&r.Settings)...)
		if t := r.Workload.Trace; t != nil && !noted[t] {
			noted[t] = true
			a.trace = addNew(a.trace, n.TraceNotes(t)...)
		}
	}
	return a, nil
}

// addNew appends the notes that are not there yet.
func addNew(notes []string, more ...string) []string {
	for _, note := range more {
		if !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}
