// Package ranking orders the policies of a scenario, and says what the order hides.
// The terminal and the report both show it. R is the caller's record of a run.
package ranking

import (
	"cmp"
	"math"
	"slices"

	"github.com/cachenet/cachenet/results/internal/compare"
)

const (
	manyFailed     = 0.01 // of a policy's requests
	manyAggregated = 0.05 // of its satisfied requests
)

// Run is what a ranking needs to know of a run.
type Run struct {
	ID, Policy string // as the reader knows them
	Metrics    map[string]float64

	Warmup        *int // nil if steadiness was not checked
	Steady        string
	WarmupLimited bool
	Bounds        []Bound

	Optimum   *Optimum
	NoOptimum string // why it is nil
}

// Verdict is what a paired difference shows.
type Verdict string

// The verdicts.
const (
	Better   Verdict = "better"
	Worse    Verdict = "worse"
	Tied     Verdict = "tie"
	Untested Verdict = "untested" // fewer than two seeds are shared
)

// Test is the outcome of comparing one policy with another.
type Test struct {
	Difference compare.Estimate
	Verdict    Verdict
	open       int // the ties in its family of comparisons
}

// Entry is a policy's line in a ranking.
type Entry[R any] struct {
	*compare.Sample[R]
	Name   string
	Rank   int
	Shared bool // another has the same rank

	Value compare.Estimate
	Gain  compare.Estimate // over the baseline
	Test                   // against the baseline; it has no verdict for the baseline, or without one

	table *Table[R]
	tests []Test // of the scenario's samples against this one, once needed
}

// Table is the ranking of a scenario.
type Table[R any] struct {
	By      Metric
	Entries []*Entry[R] // the best first

	asked    Metric
	scenario *compare.Scenario[R]
	baseline *Entry[R]
	describe func(R) Run
}

// New ranks a scenario's policies. One shares the rank above it when it ties with every
// policy of that rank, so a noisy one cannot join two that differ.
func New[R any](sc *compare.Scenario[R], by Metric, describe func(R) Run) *Table[R] {
	t := &Table[R]{By: by, asked: by, scenario: sc, describe: describe}
	for i, s := range sc.Samples {
		t.Entries = append(t.Entries, &Entry[R]{Sample: s, Name: describe(s.Runs[0]).Policy, table: t})
		if s == sc.Baseline {
			t.baseline = t.Entries[i]
		}
	}
	// The hit ratio leaves failed requests out, and so rewards failing the misses.
	if by == HitRatio && len(t.Entries) > 1 && t.mostFailed() > manyFailed {
		t.By = HitsPerRequest
	}
	for _, e := range t.Entries {
		e.Value, e.Gain = e.Estimate(t.By), e.Paired(sc.Baseline, t.figure(t.By), compare.Ratio)
		if t.baseline != nil && e != t.baseline {
			e.Test = e.against(t.baseline)
		}
	}
	slices.SortStableFunc(t.Entries, func(a, b *Entry[R]) int { return cmp.Compare(t.By.merit(b.Value.Mean), t.By.merit(a.Value.Mean)) })
	first := 0 // of the latest rank
	for i, e := range t.Entries {
		if slices.ContainsFunc(t.Entries[first:i], func(above *Entry[R]) bool { return !above.ties(e) }) {
			first = i
		}
		if e.Rank = first + 1; first < i {
			e.Shared, t.Entries[first].Shared = true, true
		}
	}
	return t
}

func (t *Table[R]) figure(m Metric) func(R) float64 {
	return func(r R) float64 { return m.Of(t.describe(r).Metrics) }
}

// against tests e against base, as one of the comparisons of every policy with base.
func (e *Entry[R]) against(base *Entry[R]) Test {
	if t := e.table; base.tests == nil {
		differences, p := t.scenario.Against(base.Sample, t.figure(t.By))
		open := len(slices.DeleteFunc(slices.Clone(p), func(p float64) bool { return math.IsNaN(p) || p < compare.Level }))
		for i, d := range differences {
			verdict := Worse
			switch {
			case math.IsNaN(p[i]):
				verdict = Untested
			case p[i] >= compare.Level:
				verdict = Tied
			case t.By.merit(d.Mean) > 0:
				verdict = Better
			}
			base.tests = append(base.tests, Test{d, verdict, open})
		}
	}
	return base.tests[slices.Index(e.table.scenario.Samples, e.Sample)]
}

// versus is the test between e and a policy below it. The baseline's comparisons come
// first, so that ranks agree with the verdicts.
func (e *Entry[R]) versus(below *Entry[R]) Test {
	if below == e.table.baseline {
		return e.Test
	}
	return below.against(e)
}

func (e *Entry[R]) ties(below *Entry[R]) bool {
	return e.versus(below).Verdict == Tied || cmp.Compare(e.Value.Mean, below.Value.Mean) == 0
}

// Lead estimates by how much e is better than another policy.
func (e *Entry[R]) Lead(over *Entry[R]) compare.Estimate {
	by := e.table.By
	return e.Paired(over.Sample, e.table.figure(by), func(own, other float64) float64 { return by.merit(own) - by.merit(other) })
}

// Estimate is the mean of any of the policy's metrics.
func (e *Entry[R]) Estimate(m Metric) compare.Estimate { return e.Mean(e.table.figure(m)) }

func (e *Entry[R]) share(part, whole string) compare.Estimate {
	return e.Mean(func(r R) float64 { return share(e.table.describe(r).Metrics, part, whole) })
}

// Aggregated estimates the share of satisfied requests that joined a pending one.
func (e *Entry[R]) Aggregated() compare.Estimate { return e.share("aggregated", "satisfied") }

// ShowsAggregated reports whether that share is too large to leave out of the table.
func (t *Table[R]) ShowsAggregated() bool {
	return slices.ContainsFunc(t.Entries, func(e *Entry[R]) bool { return e.Aggregated().Mean > manyAggregated })
}

// mostFailed is the largest share of a policy's requests that failed.
func (t *Table[R]) mostFailed() (most float64) {
	for _, e := range t.Entries {
		if failed := e.share("failed", "requests").Mean; failed > most {
			most = failed
		}
	}
	return most
}

// Leaders returns the policies of the first rank.
func (t *Table[R]) Leaders() []*Entry[R] {
	return slices.DeleteFunc(slices.Clone(t.Entries), func(e *Entry[R]) bool { return e.Rank > 1 })
}

// Untested reports whether policies are compared and one of them has a single seed.
func (t *Table[R]) Untested() bool {
	return len(t.Entries) > 1 && slices.ContainsFunc(t.Entries, func(e *Entry[R]) bool { return len(e.Runs) < 2 })
}
