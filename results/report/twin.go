package report

import (
	"fmt"
	"math"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// twinFigures sets each emulated run against the same run in the simulator.
func (s *study) twinFigures() (figures []*figure) {
	for _, m := range []metric{hitRatio, meanHops, meanLatency} {
		twin := func(r *run) float64 { return compare.Figure(r.Twin, m.name) }
		runs := filter(s.runs, func(r *run) bool { return !math.IsNaN(m.of(r) - twin(r)) })
		if len(runs) == 0 {
			continue
		}
		drawing := &chart.Lines{X: chart.Axis{Label: "Simulated " + lowered(m.label)}, Y: chart.Axis{Label: "Emulated " + lowered(m.label)}, Join: chart.Diagonal}
		rows := [][]any{{"run", "policy", "twin_" + m.name, m.name}}
		var widest float64
		for _, group := range groupBy(runs, func(r *run) string { return policyOf(r.Run) }) {
			p := group[0].Policy
			series := chart.Series{Name: p.Name, Style: p.lineStyle()}
			for _, r := range group {
				series.Points = append(series.Points, chart.Point{X: twin(r), Y: m.of(r)})
				rows, widest = append(rows, []any{r.ID, p.Name, twin(r), m.of(r)}), max(widest, math.Abs(m.of(r)-twin(r)))
			}
			drawing.Series = append(drawing.Series, series)
		}
		figures = append(figures, s.add("twin-"+m.name, fmt.Sprintf("%s differs from the twin's by at most %.3g", m.label, widest), "", drawing, rows))
	}
	return figures
}
