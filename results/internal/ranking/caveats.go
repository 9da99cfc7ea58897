package ranking

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/results/internal/compare"
)

// negligible is the share of the baseline's figure up to which a loss goes unsaid.
const negligible = 0.01

// Caveats says, in sentences, what a reader of the first rank alone would miss.
func (t *Table[R]) Caveats() (notes []string) {
	const mostLeaders = 3
	if len(t.Entries) < 2 {
		return nil
	}
	switch failed := t.mostFailed(); {
	case t.By != t.asked:
		notes = append(notes, fmt.Sprintf("Up to %.0f%% of a policy's requests failed. The hit ratio leaves those out, so the ranking is by hits per request, which counts them as misses.", 100*failed))
	case failed > manyFailed && !slices.Contains([]string{HitsPerRequest.Name, Failed.Name, "satisfied"}, t.By.Name):
		notes = append(notes, fmt.Sprintf("Up to %.0f%% of a policy's requests failed, and the ranking by %s does not count that against it.", 100*failed, t.By.Noun))
	}
	var more []string
	told := 0
	for _, e := range t.Leaders() {
		switch own := e.caveats(); {
		case own == nil:
		case told < mostLeaders:
			notes, told = append(notes, own...), told+1
		default:
			more = append(more, e.Name)
		}
	}
	if more != nil {
		notes = append(notes, fmt.Sprintf("The table shows such drawbacks of %s too.", words.List(more)))
	}
	return append(notes, t.firstPlaceTie()...)
}

func (e *Entry[R]) caveats() (notes []string) {
	base := e.table.baseline
	var losses []string
	for _, m := range e.Losses() {
		text := m.Noun + " (" + e.beside(base, m)
		if d := e.Paired(base.Sample, e.table.figure(m), compare.Difference); math.Abs(d.Mean) <= d.Margin {
			text += ", which may be random noise"
		}
		losses = append(losses, text+")")
	}
	if losses != nil {
		notes = append(notes, fmt.Sprintf("%s loses to the baseline, %s, in %s.", e.Name, base.Name, words.List(losses)))
	}
	if e.GainsByAggregation() {
		notes = append(notes, fmt.Sprintf("Most of the extra hits of %s are requests that %s aggregates, and spare the origin nothing: origin load is %s.",
			e.Name, base.Name, e.beside(base, OriginLoad)))
	}
	return notes
}

// beside writes a metric of two policies, over the seeds that both have.
func (e *Entry[R]) beside(base *Entry[R], m Metric) string {
	own, other := e.pair(base, m)
	if m == Failed {
		return strings.ReplaceAll(fmt.Sprintf("%.1f a run against %.1f", own, other), ".0", "")
	}
	return m.WithUnit(fmt.Sprintf(m.Layout(), own)) + " against " + fmt.Sprintf(m.Layout(), other)
}

func (e *Entry[R]) pair(base *Entry[R], m Metric) (own, other float64) {
	figure := e.table.figure(m)
	return e.Paired(base.Sample, figure, func(own, _ float64) float64 { return own }).Mean,
		e.Paired(base.Sample, figure, func(_, other float64) float64 { return other }).Mean
}

// Losses lists the main metrics, other than the ranking's, in which the policy does
// worse than the baseline.
func (e *Entry[R]) Losses() (lost []Metric) {
	if e.Verdict == "" {
		return nil
	}
	for _, m := range []Metric{HitRatio, OriginLoad, Latency, Failed} {
		if own, base := e.pair(e.table.baseline, m); m != e.table.asked && m.merit(base-own) > negligible*base {
			lost = append(lost, m)
		}
	}
	return lost
}

// GainsByAggregation reports whether the policy is ranked by hits, most of which it
// gained on requests that would not have reached the origin under the baseline either.
func (e *Entry[R]) GainsByAggregation() bool {
	t := e.table
	if e.Verdict == "" || (t.By != HitRatio && t.By != HitsPerRequest) || !t.ShowsAggregated() {
		return false
	}
	hits, baseHits := e.pair(t.baseline, HitRatio)
	load, baseLoad := e.pair(t.baseline, OriginLoad)
	gained := hits - baseHits
	return gained > negligible*baseHits && baseLoad-load < gained/2 && t.baseline.Aggregated().Mean-e.Aggregated().Mean > gained/2
}

func (t *Table[R]) firstPlaceTie() []string {
	best, next := t.Entries[0], t.Entries[1]
	test := best.versus(next)
	switch {
	case test.Verdict != Tied:
		return nil
	case test.identical():
		return []string{fmt.Sprintf("%s and %s are equal in every seed.", best.Name, next.Name)}
	}
	return []string{fmt.Sprintf("It would take %s to settle the tie between %s and %s.", test.ToSettle(), best.Name, next.Name)}
}

func (t Test) identical() bool { return t.Difference.Mean == 0 && t.Difference.Margin == 0 }

// ToSettle says how many seeds in all would settle a tie. It is empty for other verdicts.
func (t Test) ToSettle() string {
	switch {
	case t.Verdict != Tied:
		return ""
	case t.identical():
		return "equal in every seed"
	}
	n := t.Difference.SeedsNeeded(t.open)
	switch {
	case n > compare.MaxSeeds:
		return fmt.Sprintf("over %d seeds", n-1)
	case n > 20:
		n = (n + 9) / 10 * 10
	}
	return fmt.Sprintf("about %d seeds", n)
}
