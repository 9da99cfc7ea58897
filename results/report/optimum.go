package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/internal/ranking"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// optimumName labels the optimum in legends and in figures' CSV files.
const optimumName = "optimum (no steering)"

// optimumLine returns the optimum against a swept key and its rows for the figure's CSV, or
// nil where it does not bound the metric.
func optimumLine(x scale, m metric, runs []*run) (series []chart.Series, rows [][]any) {
	line := chart.Series{Name: optimumName, Style: chart.Limit}
	// A run that has an optimum but no share of it cannot be compared with it, unless nothing can be saved.
	runs = filter(runs, func(r *run) bool {
		return r.Optimum != nil && (r.Optimum.HopReduction == 0 || !math.IsNaN(ofOptimum.of(r)))
	})
	// Runs of one seed share an optimum. Seeds may differ in theirs, on a random network.
	seeds := groupBy(runs, func(r *run) string { return fmt.Sprint(r.setting(x.key), " ", r.Seed) })
	for _, value := range x.ordered() {
		var sample compare.Sample[*run]
		for _, same := range seeds {
			if same[0].setting(x.key) == value {
				sample.Runs = append(sample.Runs, same[0])
			}
		}
		e := sample.Mean(func(r *run) float64 { return r.Optimum.Figure(m.name) })
		line.Points = append(line.Points, chart.Point{X: x.places[value], Y: e.Mean})
		if e.N > 0 {
			rows = append(rows, []any{value, optimumName, e.N, e.Mean, e.Margin})
		}
	}
	if rows == nil {
		return nil, nil
	}
	return []chart.Series{line}, rows
}

// optimumFigure shows the policies' shares of the optimum, the highest first.
func (s *study) optimumFigure(sc *scenario) *figure {
	share := func(e *entry) compare.Estimate { return e.Estimate(ranking.OfOptimum) }
	entries := filter(sc.Entries, func(e *entry) bool { return !math.IsNaN(share(e).Mean) })
	slices.SortStableFunc(entries, func(a, b *entry) int { return cmp.Compare(share(b).Mean, share(a).Mean) })
	rows := [][]any{{"policy", "runs", ofOptimum.name, ofOptimum.name + "_ci95"}}
	for _, e := range entries {
		v := share(e)
		rows = append(rows, []any{e.Name, v.N, v.Mean, v.Margin})
	}
	drawing := rowChart(ofOptimum.label, entries, share)
	drawing.Bars, drawing.Limit = true, 1
	return s.addFor(sc, "optimum", "Hops saved, as a share of the optimum's. The dashed line bounds policies that never steer a request", drawing, rows)
}
