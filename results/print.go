package results

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/internal/ranking"
)

type entry = ranking.Entry[*Run]

// RankMetrics lists the metrics by which policies can be ranked.
func RankMetrics() []string { return ranking.Names() }

// Print is PrintRanked by hit ratio.
func Print(w io.Writer, runs []*Run, baseline Policy) error {
	return PrintRanked(w, runs, baseline, ranking.HitRatio.Name)
}

// PrintRanked writes a table of the policies in each scenario, best first by one of
// RankMetrics, and what that order hides. With several seeds, figures are means with
// the half-width of their 95% confidence interval.
func PrintRanked(w io.Writer, runs []*Run, baseline Policy, rankBy string) error {
	by, err := ranking.Find(rankBy)
	if err != nil {
		return err
	}
	describe := func(r *Run) ranking.Run {
		name := r.Strategy
		if r.Replacement != baseline.Replacement {
			name += "/" + r.Replacement
		}
		return ranking.Run{
			ID: strconv.Itoa(r.Number), Policy: ranking.Marked(name, r.Reference), Metrics: r.Metrics,
			Warmup: r.Warmup, Steady: r.Steady, WarmupLimited: r.WarmupLimited, Bounds: r.Bounds, Optimum: r.Optimum, NoOptimum: r.NoOptimum,
		}
	}
	t := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	all, untested := scenarios(runs, baseline), false
	for i, sc := range all {
		if i > 0 {
			fmt.Fprintln(t)
		}
		if title := sc.Samples[0].Runs[0].scenario(); title != "" {
			fmt.Fprintln(t, sanitize.Text(title))
		}
		ranked := ranking.New(sc, by, describe)
		printTable(t, ranked)
		printNotes(t, ranked.Caveats())
		untested = untested || ranked.Untested()
	}
	warnings, notes := ranking.Steadiness(runs, describe)
	warnings = append(warnings, ranking.Bounded(runs, describe)...)
	if untested {
		warnings = append(warnings, "With one seed, differences are untested and may be random noise. Set repeat to 3 or more.")
	}
	notes = append(notes, ranking.OptimumNotes(runs, describe)...)
	if hasReferences(runs) {
		notes = append(notes, ranking.ReferenceNote)
	}
	printNotes(t, append(warnings, notes...))
	return t.Flush()
}

func printNotes(w io.Writer, notes []string) {
	if len(notes) > 0 {
		fmt.Fprintln(w)
	}
	for _, note := range notes {
		fmt.Fprintln(w, sanitize.Text(note))
	}
}

func printTable(w io.Writer, t *ranking.Table[*Run]) {
	columns := []column[*entry]{
		{"strategy", func(e *entry) any { return sanitize.Text(ranking.Marked(e.Runs[0].Strategy, e.Runs[0].Reference)) }},
		{"replacement", func(e *entry) any { return sanitize.Text(e.Runs[0].Replacement) }},
		metricColumn(t.By),
	}
	columns = append(columns, baselineColumns(t)...)
	if t.By != ranking.HitRatio {
		columns = append(columns, metricColumn(ranking.HitRatio))
	}
	for _, m := range []ranking.Metric{ranking.ObjectHitRatio, ranking.ByteHitRatio} {
		if m != t.By && slices.ContainsFunc(t.Entries, func(e *entry) bool { return e.Runs[0].SizesDiffer }) {
			columns = append(columns, metricColumn(m))
		}
	}
	if slices.ContainsFunc(t.Entries, func(e *entry) bool { return e.Runs[0].Twin != nil }) {
		columns = append(columns, column[*entry]{"less twin", func(e *entry) any {
			return format(e.Mean(func(r *Run) float64 { return r.Metrics.get("hit_ratio") - r.Twin.get("hit_ratio") }), "%+.*f", 4)
		}})
	}
	if t.ShowsAggregated() {
		columns = append(columns, column[*entry]{"aggregated", func(e *entry) any { return format(e.Aggregated(), "%.*f", 4) }})
	}
	for _, m := range []ranking.Metric{ranking.OriginLoad, ranking.Hops, ranking.OfOptimum, ranking.Latency} {
		if m != t.By && (m != ranking.OfOptimum || t.ShowsOptimum()) {
			columns = append(columns, metricColumn(m))
		}
	}
	columns = append(columns, []column[*entry]{
		{"failed", func(e *entry) any { return fmt.Sprintf("%.0f", e.Estimate(ranking.Failed).Mean*float64(len(e.Runs))) }},
		{"fidelity", func(e *entry) any { return verdict(e.Sample) }},
		{"steady", func(e *entry) any { return cmp.Or(e.Steady(), "-") }},
	}...)

	for _, row := range cells(columns, t.Entries) {
		texts := make([]string, len(row))
		for i, cell := range row {
			texts[i] = fmt.Sprint(cell)
		}
		fmt.Fprintln(w, strings.Join(texts, "\t"))
	}
}

func metricColumn(m ranking.Metric) column[*entry] {
	return column[*entry]{m.WithUnit(m.Noun), func(e *entry) any { return format(e.Estimate(m), "%.*f", m.Digits) }}
}

// baselineColumns compares the ranking's metric with the baseline's, if there is one.
func baselineColumns(t *ranking.Table[*Run]) []column[*entry] {
	if !slices.ContainsFunc(t.Entries, func(e *entry) bool { return e.Verdict != "" }) {
		return nil
	}
	ratio := "gain"
	if t.By.Lower {
		ratio = "ratio"
	}
	columns := []column[*entry]{
		{"difference", func(e *entry) any {
			if e.Verdict == "" {
				return "baseline"
			}
			return format(e.Difference, "%+.*f", t.By.Digits)
		}},
		{ratio, func(e *entry) any { return format(e.Gain, "%.*f", 2) }},
	}
	if slices.ContainsFunc(t.Entries, func(e *entry) bool { return e.Difference.N > 1 }) {
		columns = append(columns, column[*entry]{"verdict", func(e *entry) any {
			if seeds := e.ToSettle(); seeds != "" {
				return fmt.Sprintf("%s (%s)", e.Verdict, seeds)
			}
			return cmp.Or(e.Verdict, "-")
		}})
	}
	return columns
}

func verdict(s *sample) any {
	switch n := degraded(s); {
	case n == 0:
		return "ok"
	case n < len(s.Runs):
		return fmt.Sprintf("degraded (%d of %d)", n, len(s.Runs))
	}
	return "degraded"
}

func format(e compare.Estimate, layout string, digits int) string {
	if e.N == 0 {
		return "-"
	}
	text := fmt.Sprintf(layout, digits, e.Mean)
	if e.N > 1 {
		text += fmt.Sprintf(" ±%.*f", digits, e.Margin)
	}
	return text
}
