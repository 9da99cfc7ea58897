package results

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// seeded makes a strategy's runs, one for each set of metrics.
func seeded(strategy string, metrics ...Metrics) (runs []*Run) {
	for i, m := range metrics {
		runs = append(runs, &Run{Number: i + 1, Strategy: strategy, Replacement: "lru", Seed: uint64(i + 1), Steady: "yes", Metrics: m})
	}
	return runs
}

func hitRatios(strategy string, ratios ...float64) []*Run {
	var all []Metrics
	for _, ratio := range ratios {
		all = append(all, Metrics{"hit_ratio": ratio})
	}
	return seeded(strategy, all...)
}

// expectPrinted checks that the terminal shows these parts in order, however spaced,
// and none of those that start with "!".
func expectPrinted(t *testing.T, runs []*Run, rankBy string, parts ...string) {
	t.Helper()
	var b strings.Builder
	if err := PrintRanked(&b, runs, lce, rankBy); err != nil {
		t.Fatal(err)
	}
	all := strings.Join(strings.Fields(b.String()), " ")
	rest := all
	for _, part := range parts {
		if absent, ok := strings.CutPrefix(part, "!"); ok {
			if strings.Contains(all, absent) {
				t.Errorf("%q is in\n%s", absent, &b)
			}
		} else if _, rest, ok = strings.Cut(rest, part); !ok {
			t.Fatalf("%q is missing or out of order in\n%s", part, &b)
		}
	}
}

func TestTheOrderAndTheCaveatsFollowTheMetric(t *testing.T) {
	slow, quick := Metrics{"hit_ratio": 0.5, "latency_mean_ms": 45}, Metrics{"hit_ratio": 0.25, "latency_mean_ms": 28}
	runs := slices.Concat(seeded("none", Metrics{}), seeded("lce", quick, quick), seeded("hash", slow, slow))
	expectPrinted(t, runs, "hit_ratio", "hash lru 0.5000", "better", "lce lru", "none lru", "hash loses to the baseline, lce, in latency (45.00 ms against 28.00).")
	expectPrinted(t, runs, "latency_mean_ms", "lce lru 28.00", "hash lru 45.00 ±0.00 +17.00 ±0.00 1.61 ±0.00 worse", "none lru", "!loses")
}

func TestFailedRequestsCountAsMisses(t *testing.T) {
	served := func(hits float64) Metrics {
		return Metrics{"hit_ratio": 1, "requests": 1000, "cache_hits": hits, "failed": 1000 - hits}
	}
	runs := slices.Concat(seeded("lce", served(100), served(100)), seeded("lcd", served(139), served(139)))
	expectPrinted(t, runs, "hit_ratio", "lcd lru 0.1390 ±0.0000 +0.0390 ±0.0000 1.39 ±0.00 better 1.0000", "lce lru 0.1000", "Up to 90% of")
}

func TestAggregationIsShownWhereItMatters(t *testing.T) {
	shares := func(hits, aggregated float64) Metrics {
		return Metrics{"satisfied": 100, "hit_ratio": hits / 100, "aggregated": aggregated, "origin_load": 1 - (hits+aggregated)/100}
	}
	compared := func(base, other Metrics) []*Run { return slices.Concat(seeded("lce", base), seeded("hccp", other)) }
	expectPrinted(t, compared(shares(6, 49), shares(21, 34)), "hit_ratio", "aggregated", "0.3400", "0.4900", "origin load is 0.4500 against 0.4500", "untested")
	expectPrinted(t, compared(shares(6, 6), shares(21, 5)), "hit_ratio", "aggregated", "0.0600", "!extra hits")
	expectPrinted(t, compared(shares(6, 5), shares(21, 5)), "hit_ratio", "!aggregated")
}

// The differences 0.02, 0.03 and 0.04 have t = √27, and so p = 1 − √(27/29) = 0.035:
// enough alone, and not as one of two. Four seeds give t = 6, over the 4.177 + 0.978 needed.
func TestVerdictsAllowForTheNumberOfComparisons(t *testing.T) {
	runs := slices.Concat(hitRatios("lce", 0.2, 0.3, 0.4), hitRatios("lcd", 0.22, 0.33, 0.44))
	expectPrinted(t, runs, "hit_ratio", "lcd lru", "better", "!tie", "!untested")
	runs = append(runs, hitRatios("same", 0.2, 0.3, 0.4)...)
	expectPrinted(t, runs, "hit_ratio", "tie (about 4 seeds)", "tie (equal in every seed)", "about 4 seeds to settle the tie between lcd and lce", "!better")
	if want := ",0.0701974"; !strings.Contains(string(comparisonTable(runs, lce)), want) {
		t.Errorf("comparison.csv lacks a p_holm of %s", want[1:])
	}
}

func TestUnsettledRunsAreNamedWithTheWayOut(t *testing.T) {
	runs := slices.Concat(hitRatios("lce", 0.2, 0.3), hitRatios("lcd", 0.3, 0.4))
	expectPrinted(t, runs, "hit_ratio", "ok yes", "ok yes", "!settled")
	runs[3].Steady, runs[3].Warmup = "no", new(100)
	expectPrinted(t, runs, "hit_ratio", "ok no (1 of 2)", "1 of 4 runs (lcd: run 2)", "workload.warmup: auto", "!warmup_limit")
	runs[3].WarmupLimited = true
	expectPrinted(t, runs, "hit_ratio", "1 of 4 runs (lcd: run 2)", "Raise workload.warmup_limit", "!warmup: auto")
	runs[3].Warmup, runs[3].WarmupLimited = new(0), false
	expectPrinted(t, runs, "hit_ratio", "Cold start: 1 of 4 runs", "!settled")
}

func TestTheTablesJoinOnTheSizeAsGiven(t *testing.T) {
	runs := []*Run{made("lce", "0.1%", 1, 0.2)}
	runs[0].CacheSize = 20
	want := map[string][]string{"cache.size": {"0.1%"}, "cache_size": {"20"}, "scenario": {"cache.size: 0.1%"}, "strategy": {"lce"}}
	expectColumns(t, summaryTable(runs), want)
	expectColumns(t, []byte(strings.Join(strings.Split(string(comparisonTable(runs, lce)), "\n")[:2], "\n")), want)
}

func TestARunWithoutAWarmupGetsItsExperiments(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, ExperimentFile), []byte("workload: {warmup: 50}"), 0o666); err != nil {
		t.Fatal(err)
	}
	runs := []*Run{{}, {Swept: []Setting{{"workload.warmup", "7"}}}, {Warmup: new(4000), Steady: "yes"}}
	expectColumns(t, summaryTable(withWarmups(dir, runs)), map[string][]string{"warmup": {"50", "7", "4000"}, "steady": {"", "", "yes"}})
}
