package results

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var lce = Policy{"lce", "lru"}

func made(strategy, size string, seed uint64, hitRatio float64) *Run {
	return &Run{
		Format: Format, Strategy: strategy, Replacement: "lru", Seed: seed, Steady: "yes",
		Swept:   []Setting{{"cache.strategy", strategy}, {"cache.size", size}},
		Metrics: Metrics{"hit_ratio": hitRatio, "failed": 1},
	}
}

// compared has lcd's seeds out of order, one without a partner, and a scenario
// without the baseline.
func compared() []*Run {
	runs := []*Run{
		made("lce", "10", 1, 0.1), made("lce", "10", 2, 0.2),
		made("lcd", "10", 2, 0.3), made("lcd", "10", 1, 0.2), made("lcd", "10", 3, 0.4),
		made("lcd", "20", 1, 0.5),
	}
	runs[2].Fidelity.failIf(true, "cpu", "busy")
	return runs
}

func TestPoliciesAreComparedSeedBySeedWithinAScenario(t *testing.T) {
	var b strings.Builder
	if err := Print(&b, compared(), lce); err != nil {
		t.Fatal(err)
	}
	// The margins are 12.7062 × 0.05, 4.3027 × 0.1/√3 and 12.7062 × 0.25.
	want := `cache.size: 10
		strategy replacement hit ratio difference gain verdict origin load hops latency ms failed fidelity steady
		lcd lru 0.3000 ±0.2484 +0.1000 ±0.0000 1.75 ±3.18 better - - - 3 degraded (1 of 3) yes
		lce lru 0.1500 ±0.6353 baseline 1.00 ±0.00 - - - - 2 ok yes
		cache.size: 20
		strategy replacement hit ratio origin load hops latency ms failed fidelity steady
		lcd lru 0.5000 - - - 1 ok yes`
	if diff := cmp.Diff(strings.Fields(want), strings.Fields(b.String())); diff != "" {
		t.Error(diff)
	}
}

func TestManyFailuresArePrintedAsACount(t *testing.T) {
	runs := compared()[:1]
	runs[0].Metrics["failed"] = 1234567
	var b strings.Builder
	if err := Print(&b, runs, lce); err != nil || !strings.Contains(b.String(), " 1234567 ") {
		t.Error(err, b.String())
	}
}

func TestComparisonTable(t *testing.T) {
	var rows []string
	for i, line := range strings.Split(string(comparisonTable(compared(), lce)), "\n") {
		if i == 0 || strings.Contains(line, ",hit_ratio,") {
			rows = append(rows, line)
		}
	}
	expectColumns(t, []byte(strings.Join(rows, "\n")), map[string][]string{
		"cache.size": {"10", "10", "20"}, "strategy": {"lce", "lcd", "lcd"},
		"runs": {"2", "3", "1"}, "degraded_runs": {"0", "1", "0"},
		"mean": {"0.15", "0.3", "0.5"}, "difference": {"0", "0.1", ""}, "ratio": {"1", "1.75", ""},
	})
}

func TestSummaryShowsTheTwinsDifference(t *testing.T) {
	runs := compared()[:2]
	runs[0].Twin = Metrics{"hit_ratio": 0.125}
	expectColumns(t, summaryTable(runs), map[string][]string{"twin_hit_ratio": {"0.125", ""}, "twin_hit_ratio_difference": {"-0.025", ""}})
}
