package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/internal/ranking"
)

// Policy is a strategy with a replacement policy, as results name them.
type Policy struct{ Strategy, Replacement string }

// String returns strategy/replacement.
func (p Policy) String() string { return p.Strategy + "/" + p.Replacement }

type (
	scenario = compare.Scenario[*Run]
	sample   = compare.Sample[*Run]
)

func scenarios(runs []*Run, baseline Policy) []*scenario {
	return compare.Group(runs, baseline.String(), func(r *Run) compare.Place {
		return compare.Place{Scenario: fmt.Sprintf("%q", r.conditions()), Policy: Policy{r.Strategy, r.Replacement}.String(), Seed: r.Seed}
	})
}

// conditions returns the swept settings that make the run's scenario.
func (r *Run) conditions() []Setting {
	return slices.DeleteFunc(slices.Clone(r.Swept), func(s Setting) bool { return !compare.IsCondition(s.Key) })
}

// scenario describes the run's conditions.
func (r *Run) scenario() string {
	var parts []string
	for _, s := range r.conditions() {
		parts = append(parts, s.Key+": "+s.Value)
	}
	return strings.Join(parts, "; ")
}

func degraded(s *sample) (n int) {
	for _, r := range s.Runs {
		if r.Fidelity.Degraded() {
			n++
		}
	}
	return n
}

func unsettled(s *sample) int {
	return len(slices.DeleteFunc(slices.Clone(s.Runs), func(r *Run) bool { return r.Steady != "no" }))
}

func hasScenarios(runs []*Run) bool { return slices.ContainsFunc(sweptKeys(runs), compare.IsCondition) }

// comparisonTable has a row for each scenario, policy and metric.
func comparisonTable(runs []*Run, baseline Policy) []byte {
	type row struct {
		*sample
		metric    string
		estimates [3]compare.Estimate
		p         float64
	}
	var names []string
	for _, m := range metrics {
		names = append(names, m.name)
	}
	names = append(append(names, ranking.HitsPerRequest.Name), optionalMetrics(runs)...)
	var rows []row
	for _, sc := range scenarios(runs, baseline) {
		bySample := make([][]row, len(sc.Samples))
		for _, name := range names {
			of := func(r *Run) float64 { return ranking.Metric{Name: name}.Of(r.Metrics) }
			differences, p := sc.Against(sc.Baseline, of)
			for i, s := range sc.Samples {
				bySample[i] = append(bySample[i], row{s, name, [3]compare.Estimate{s.Mean(of), differences[i], s.Paired(sc.Baseline, of, compare.Ratio)}, p[i]})
			}
		}
		rows = append(rows, slices.Concat(bySample...)...)
	}
	var columns []column[row]
	for _, key := range sweptKeys(runs) {
		if compare.IsCondition(key) {
			columns = append(columns, column[row]{key, func(r row) any { return valueOf(r.Runs[0].Swept, key) }})
		}
	}
	columns = append(columns, []column[row]{
		{"strategy", func(r row) any { return r.Runs[0].Strategy }},
		{"replacement", func(r row) any { return r.Runs[0].Replacement }},
		{"baseline", func(row) any { return baseline.String() }},
		{"metric", func(r row) any { return r.metric }},
		{"runs", func(r row) any { return r.estimates[0].N }},
		{"degraded_runs", func(r row) any { return degraded(r.sample) }},
	}...)
	for i, name := range []string{"mean", "difference", "ratio"} {
		columns = append(columns,
			column[row]{name, func(r row) any { return r.estimates[i].Mean }},
			column[row]{name + "_ci95", func(r row) any { return r.estimates[i].Margin }})
	}
	columns = append(columns, []column[row]{
		{"p_holm", func(r row) any { return r.p }},
		{"unsettled_runs", func(r row) any { return unsettled(r.sample) }},
		{"cache_size", func(r row) any { return r.Runs[0].CacheSize }},
	}...)
	if hasScenarios(runs) {
		columns = append(columns, column[row]{"scenario", func(r row) any { return r.Runs[0].scenario() }})
	}
	if hasReferences(runs) {
		columns = append(columns, column[row]{"reference", func(r row) any { return yesOrNo(r.Runs[0].Reference) }})
	}
	return table(columns, rows)
}
