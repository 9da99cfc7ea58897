package report

import (
	"strings"

	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/results/internal/compare"
)

// customMetrics returns the counters of users' policies in some runs.
func customMetrics(runs []*run) (custom []metric) {
	records := make([]*results.Run, len(runs))
	for i, r := range runs {
		records[i] = r.Run
	}
	for _, name := range results.CustomMetrics(records) {
		custom = append(custom, metric{name, "Counter “" + strings.TrimPrefix(name, "custom_") + "” (sum over routers)"})
	}
	return custom
}

// customSections shows each such counter, for the policies that keep it.
func (s *study) customSections(sc *scenario) []section {
	var runs []*run
	for _, e := range sc.Entries {
		runs = append(runs, e.Runs...)
	}
	made := section{Title: "Your counters", Note: "What the policies counted themselves, in the measured phase."}
	for _, m := range customMetrics(runs) {
		mean := func(e *entry) compare.Estimate { return e.Mean(m.of) }
		keeping := filter(sc.Entries, func(e *entry) bool { return mean(e).N > 0 })
		rows := [][]any{{"policy", "runs", m.name, m.name + "_ci95"}}
		for _, e := range keeping {
			rows = append(rows, []any{e.Name, mean(e).N, mean(e).Mean, mean(e).Margin})
		}
		bars := rowChart(m.label, keeping, mean)
		bars.Bars = true
		made.Figures = append(made.Figures, s.addFor(sc, m.name, "Mean of "+lowered(m.noun()), bars, rows))
	}
	if made.Figures == nil {
		return nil
	}
	return []section{made}
}
