package report

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/disk"
)

func with(metric string, value float64, trials []trial) []trial {
	for i := range trials {
		trials[i].Metrics[metric] = value
	}
	return trials
}

func warmed(warmup int, steady string, trials []trial) []trial {
	for i := range trials {
		trials[i].Warmup, trials[i].Steady = &warmup, steady
	}
	return trials
}

func slowWinner() []trial {
	return slices.Concat(with("latency_mean_ms", 28, seeds("lce", 0.1, 0.2)), with("latency_mean_ms", 45, seeds("hash", 0.3, 0.4)))
}

func TestTheHeadlineSaysWhereTheWinnerLoses(t *testing.T) {
	contains(t, studyOf(t, folder(t, "", slowWinner())).finding(), "hash has the highest hit ratio", "in latency (45.00 ms against 28.00)")
	several := folder(t, "", swept("cache.size", "1", slowWinner()), swept("cache.size", "2", slices.Concat(seeds("lce", 0.1), seeds("hash", 0.3))))
	contains(t, studyOf(t, several).finding(), "in 2 of 2 scenarios", "hash loses to the baseline in latency (1 scenario).")
}

func TestTheExperimentChoosesTheMetric(t *testing.T) {
	file := written(t, folder(t, "rank_by: latency_mean_ms", slowWinner()))
	contains(t, file("report.html"), "lce has the lowest latency, 28.00", "Its lead over hash is 17.00")
	equal(t, "differences", strings.Fields(file("figures/difference.csv"))[1:], []string{"2,hash,2,17,0,latency_mean_ms,worse"})
}

func TestAWinnerAmongUnsettledRunsIsProvisional(t *testing.T) {
	page := func(warmup int) string {
		return written(t, folder(t, "", warmed(warmup, "yes", seeds("lce", 0.2)), warmed(warmup, "no", seeds("lcd", 0.1))))("report.html")
	}
	contains(t, page(100), "provisional: the caches of lcd had not settled", "1 of 2 runs (lcd: run 2)")
	cold := page(0)
	equal(t, "notes of a cold start, and warnings", []int{strings.Count(cold, "Cold start"), strings.Count(cold, "not settled")}, []int{1, 0})
}

func TestOnlyTheGivenWarmupSplitsScenarios(t *testing.T) {
	old := folder(t, "workload: {warmup: 10000}", seeds("lce", 0.1))
	s := studyOf(t, old,
		folder(t, "{rank_by: mean_hops, workload: {warmup: 10000, warmup_on: sim, warmup_limit: 5}}", seeds("lcd", 0.2)),
		folder(t, "workload: {warmup: auto}", warmed(40_000, "yes", seeds("lce", 0.3))),
		folder(t, "workload: {warmup: auto, warmup_limit: 900000}", warmed(800_000, "yes", seeds("lcd", 0.4))))
	got := map[string]int{}
	for _, sc := range s.scenarios {
		got[sc.conditions] = len(sc.Entries)
	}
	equal(t, "policies", got, map[string]int{"workload.warmup: 10000": 2, "workload.warmup: auto": 2})
	contains(t, strings.Join(s.caveats, ""), "differ in workload.warmup (10000 and auto)")
}

func TestAMergedReportHasItsOwnTables(t *testing.T) {
	a, b := folder(t, "workload: {warmup: 50}", seeds("lce", 0.1, 0.2)), folder(t, "workload: {warmup: 50}", seeds("lcd", 0.4, 0.5))
	out := t.TempDir()
	for range 2 {
		if _, err := Write(out, a, b); err != nil {
			t.Fatal(err)
		}
	}
	cells := func(file, where, is string, columns ...string) (found []string) {
		table, err := readTable(filepath.Join(out, file), columns...)
		if err != nil {
			t.Fatal(err)
		}
		for row := range table.rows {
			for _, column := range columns {
				if table.text(row, where) == is {
					found = append(found, table.text(row, column))
				}
			}
		}
		return found
	}
	equal(t, "summary", cells(summaryFile, "seed", "2", "hit_ratio", "warmup", "result_folder"), []string{"0.2", "50", a, "0.5", "50", b})
	equal(t, "comparison", cells(comparisonFile, "metric", "hit_ratio", "strategy", "difference"), []string{"lce", "0", "lcd", "0.3"})

	if _, err := Write(out, a); err != nil || disk.Exists(filepath.Join(out, summaryFile)) {
		t.Errorf("a report of one folder left the merged tables: %v", err)
	}
	put(t, filepath.Join(out, summaryFile), "mine")
	for _, taken := range []string{out, a} {
		if _, err := Write(taken, a, b); err == nil {
			t.Errorf("the tables in %s were overwritten", taken)
		}
	}
}

func TestASettledRunReplacesOneCutShort(t *testing.T) {
	short := warmed(5000, "no", seeds("lcd", 0.1))
	short[0].WarmupLimited = true
	limited, settled := folder(t, "workload: {warmup_limit: 5000}", short), folder(t, "", warmed(80_000, "yes", seeds("lcd", 0.5)))
	for _, s := range []*study{studyOf(t, limited, settled), studyOf(t, settled, limited)} {
		equal(t, "finding", s.finding(), "lcd has a hit ratio of 0.5000.")
	}
}

func TestTheStandingsCountEachVerdict(t *testing.T) {
	against := func(size string, lcd ...float64) []trial {
		return swept("cache.size", size, slices.Concat(seeds("lce", 0.25, 0.5), seeds("lcd", lcd...)))
	}
	file := written(t, folder(t, "", against("1", 0.5, 0.75), against("2", 0.5, 0.75), against("3", 0.25, 0.5), against("4", 0.125, 0.375)))
	contains(t, file("report.html"), "<td>3 of 4</td><td>2</td><td>1</td><td>1</td>")
}
