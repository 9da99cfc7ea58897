package report

import (
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/internal/ranking"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// entry is a policy's line in a scenario's ranking.
type entry = ranking.Entry[*run]

func (r *run) describe() ranking.Run {
	return ranking.Run{
		ID: r.ID, Policy: r.Policy.Name, Metrics: r.Metrics,
		Warmup: r.Warmup, Steady: r.Steady, WarmupLimited: r.WarmupLimited, Bounds: r.Bounds, Optimum: r.Optimum, NoOptimum: r.NoOptimum,
	}
}

// Others lists the metrics that the table shows after the ranking's own.
func (sc *scenario) Others() []ranking.Metric {
	costs := filter([]ranking.Metric{ranking.RequestHops, ranking.Bytes, ranking.ControlBytes}, func(m ranking.Metric) bool {
		return slices.ContainsFunc(sc.Entries, func(e *entry) bool { return total(e.Runs, m.Name) > 0 })
	})
	others := append([]ranking.Metric{ranking.HitRatio, ranking.OriginLoad, ranking.Hops, ranking.Latency}, costs...)
	if sc.ShowsOptimum() {
		others = slices.Insert(others, slices.Index(others, ranking.Hops)+1, ranking.OfOptimum)
	}
	if slices.ContainsFunc(sc.Entries, func(e *entry) bool { return sizesDiffer(e.Runs) }) {
		others = slices.Insert(others, 1, ranking.ObjectHitRatio, ranking.ByteHitRatio)
	}
	return slices.DeleteFunc(others, func(m ranking.Metric) bool { return m == sc.By })
}

// heading names a metric atop a column or on an axis.
func heading(m ranking.Metric) string {
	text := strings.ToUpper(m.Noun[:1]) + m.Noun[1:]
	if m.Unit != "" {
		text += " (" + m.Unit + ")"
	}
	return text
}

// rankingFigures shows the ranking's metric, and its differences from the baseline's.
func (s *study) rankingFigures(sc *scenario) []*figure {
	if len(sc.Entries) < 2 {
		return nil
	}
	by := sc.By
	rows := [][]any{{"rank", "policy", "runs", "hit_ratio", "hit_ratio_ci95"}}
	if by != ranking.HitRatio {
		rows[0] = append(rows[0], by.Name, by.Name+"_ci95")
	}
	for _, e := range sc.Entries {
		hits := e.Estimate(ranking.HitRatio)
		rows = append(rows, []any{e.Rank, e.Name, e.Value.N, hits.Mean, hits.Margin, e.Value.Mean, e.Value.Margin}[:len(rows[0])])
	}
	means := rowChart(heading(by), sc.Entries, func(e *entry) compare.Estimate { return e.Value })
	means.Bars = true
	figures := []*figure{s.addFor(sc, "ranking", "Mean "+by.Noun, means, rows)}

	paired := filter(sc.Entries, func(e *entry) bool { return e.Verdict != "" })
	if len(paired) == 0 {
		return figures
	}
	rows = [][]any{{"rank", "policy", "runs", "difference", "difference_ci95", "metric", "verdict"}}
	for _, e := range paired {
		rows = append(rows, []any{e.Rank, e.Name, e.Difference.N, e.Difference.Mean, e.Difference.Margin, by.Name, string(e.Verdict)})
	}
	base := s.policies[s.Baseline].Name
	differences := rowChart("Difference from "+base+" in "+by.Noun+heading(by)[len(by.Noun):], paired, func(e *entry) compare.Estimate { return e.Difference })
	return append(figures, s.addFor(sc, "difference", heading(by)+" less that of "+base+", seed by seed", differences, rows))
}

func rowChart(label string, entries []*entry, of func(*entry) compare.Estimate) *chart.Rows {
	c := &chart.Rows{Value: chart.Axis{Label: label, Zero: true}}
	for i, e := range entries {
		v := of(e)
		c.Names = append(c.Names, e.Name)
		c.Series = append(c.Series, chart.Series{Style: e.Runs[0].Policy.Style, Points: []chart.Point{{X: float64(i), Y: v.Mean, Margin: v.Margin}}})
	}
	return c
}
