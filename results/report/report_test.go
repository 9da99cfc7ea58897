package report

import (
	"encoding/xml"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/results"
)

func ranks(sc *scenario) (lines []string) {
	for _, e := range sc.Entries {
		lines = append(lines, strings.TrimSpace(fmt.Sprint(e.Rank, " ", e.Name, " ", e.Verdict)))
	}
	return lines
}

// The seeds differ far more than the policies, so only pairing can tell steady from lce.
// With t = 4.303, the differences from lce are 0.02 ±0.149 for noisy, and 0.011 ±0.0025 for steady.
func TestTiesFollowFromPairedDifferences(t *testing.T) {
	s := studyOf(t, folder(t, "",
		seeds("lce", 0.2, 0.4, 0.6), seeds("noisy", 0.28, 0.42, 0.56), seeds("steady", 0.21, 0.411, 0.612),
		seeds("same", 0.2, 0.4, 0.6), seeds("poor", 0.1, 0.3, 0.5), seeds("once", 0.05)))
	equal(t, "ranks", ranks(s.scenarios[0]), []string{"1 noisy tie", "1 steady better", "3 lce", "3 same tie", "5 poor worse", "6 once untested"})
	if got := s.scenarios[0].Entries[0].Difference; math.Abs(got.Mean-0.02) > 1e-9 || math.Abs(got.Margin-4.303*0.06/math.Sqrt(3)) > 1e-4 {
		t.Errorf("noisy's difference is %+v", got)
	}
	contains(t, s.finding(), "noisy and steady tie")
}

func TestTheBaselineIsThatOfTheComparison(t *testing.T) {
	dir := folder(t, "baseline: auto", seeds("lcd", 0.3, 0.4), seeds("lce", 0.1, 0.2))
	equal(t, "without comparison.csv", ranks(studyOf(t, dir).scenarios[0]), []string{"1 lcd better", "2 lce"})
	put(t, filepath.Join(dir, "comparison.csv"), "baseline\nlcd/lru\n")
	equal(t, "with it", ranks(studyOf(t, dir).scenarios[0]), []string{"1 lcd", "2 lce worse"})
}

func TestFoldersMeetOnlyUnderTheSameConditions(t *testing.T) {
	s := studyOf(t,
		folder(t, "{name: a, cache: {size: 10, strategy: lce}}", seeds("lce", 0.1, 0.2)),
		folder(t, "{name: b, cache: {size: 20, strategy: lcd}}", seeds("lcd", 0.8, 0.9)),
		folder(t, "{name: c, sweep: {cache.size: [10]}}", swept("cache.size", "10", slices.Concat(seeds("lcd", 0.3, 0.4), seeds("lce", 0.1)))))
	got := map[string][]string{}
	for _, sc := range s.scenarios {
		got[sc.conditions] = ranks(sc)
	}
	equal(t, "scenarios", got, map[string][]string{"cache.size: 10": {"1 lcd better", "2 lce"}, "cache.size: 20": {"1 lcd"}})
	equal(t, "lce's runs, the repeated one aside", s.scenarios[0].Entries[1].Value.N, 2)
	contains(t, strings.Join(s.caveats, ""), "that settled: 1 run.")
}

func TestFoldersWithDifferentFilesOfOneNameStayApart(t *testing.T) {
	a, b := folder(t, "", seeds("lce", 0.1)), folder(t, "", seeds("lcd", 0.2))
	put(t, filepath.Join(a, "inputs", "net.gml"), "one")
	put(t, filepath.Join(b, "inputs", "net.gml"), "one")
	equal(t, "scenarios of equal files", len(studyOf(t, a, b).scenarios), 1)
	put(t, filepath.Join(b, "inputs", "net.gml"), "two")
	equal(t, "scenarios of unequal files", len(studyOf(t, a, b).scenarios), 2)
	c := folder(t, "", seeds("lce", 0.3))
	put(t, filepath.Join(c, "inputs", "net.gml"), "two")
	equal(t, "policies on the second file", len(studyOf(t, a, b, c).scenarios[1].Entries), 2)
}

func TestFiguresPoolTheSeeds(t *testing.T) {
	runs := seeds("lce", 0.1, 0.2)
	runs[0].files = map[string]string{
		"hops.csv":     "hop,hits,evictions\n1,10,0\n2,4,0\n",
		"latency.csv":  "latency_ms,requests\n2,10\n6,30\n",
		"timeline.csv": "time_s,satisfied,hit_ratio\n0,10,0.1\n2,0,\n4,30,0.5\n6,1,0\n",
	}
	runs[1].files = map[string]string{
		"hops.csv":     "hop,hits,evictions\n1,30,0\n",
		"latency.csv":  "latency_ms,requests\n2,10\n4,50\n",
		"timeline.csv": "time_s,satisfied,hit_ratio\n0,30,0.5\n2,0,\n4,10,0.9\n",
	}
	runs[0].Events = []results.Event{{Time: 2, Text: "link r p down"}}
	runs[1].Twin = results.Metrics{"hit_ratio": 0.25}
	file := written(t, folder(t, "", runs))
	for name, want := range map[string]string{
		"hits-by-hop":       "hop,policy,hits_per_request 1,lce,0.2 2,lce,0.02",
		"latency":           "latency_ms,policy,share_at_most 2,lce,0 2,lce,0.2 4,lce,0.7 6,lce,1",
		"hit_ratio-by-time": "time_s,policy,hit_ratio 1,lce,0.4 3,lce, 5,lce,0.6",
		"twin-hit_ratio":    "run,policy,twin_hit_ratio,hit_ratio 2,lce,0.25,0.2",
	} {
		equal(t, name, strings.Fields(file("figures/"+name+".csv")), strings.Fields(want))
	}
	contains(t, file("figures/network.csv"), ",0.25,,\n", "link,r,p,,,,7,\n")
	contains(t, file("figures/hit_ratio-by-time.svg"), ">link r p down<")
	contains(t, file("report.html"), "figures from levels.csv")
}

func TestSweptValuesLieInOrderOfSize(t *testing.T) {
	for _, c := range []struct {
		values string
		unit   string
		places []float64
	}{
		{"1s 20ms 500us", "ms", []float64{1000, 20, 0.5}},
		{"1m 500ms", "s", []float64{60, 0.5}},
		{"10GB 500kB", "GB", []float64{10, 0.0005}},
		{"10% 0.5%", "%", []float64{10, 0.5}},
		{"1Gbit 10Mbit", "Mbit/s", []float64{1000, 10}},
		{"10Mbit unlimited", "", []float64{0, 1}},
		{"100 1%", "", []float64{0, 1}},
	} {
		var runs []*run
		for value := range strings.FieldsSeq(c.values) {
			runs = append(runs, &run{Run: &results.Run{}, settings: []results.Setting{{Key: "key", Value: value}}})
		}
		x := newScale("key", runs)
		equal(t, c.values, x.unit, c.unit)
		for i, value := range x.values {
			equal(t, value, x.places[value], c.places[i])
		}
	}
}

func TestAPolicysParameterIsAnAxis(t *testing.T) {
	const key = "cache.strategy.p"
	file := written(t, folder(t, "", swept(key, "0.9", seeds("prob,p=0.9", 0.2)), swept(key, "0.5", seeds("prob", 0.3))))
	equal(t, "the line", strings.Fields(file("figures/hit_ratio-by-cache_strategy_p.csv"))[1:], []string{"0.5,prob/lru,1,0.3,", "0.9,prob/lru,1,0.2,"})
}

func TestNamesStayText(t *testing.T) {
	const name = "=<img src=x>\x01"
	file := written(t, folder(t, "", swept("topology", name, seeds("lce", 0.1)), swept("topology", "tree", seeds("lce", 0.2))))
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal([]byte(file("figures/hit_ratio-by-topology.svg")), &svg); err != nil {
		t.Fatal(err)
	}
	contains(t, strings.Join(svg.Texts, "\n"), `=<img src=x>\x01`)
	contains(t, file("figures/hit_ratio-by-topology.csv"), "\n'"+name)
	if strings.Contains(file("report.html"), "<img") {
		t.Error("the page has the name as markup")
	}
}

func TestWhatIsMissingIsSaid(t *testing.T) {
	runs := seeds("lce", 0.1, 0.2, 0.3)
	runs[0].Nodes = 100_000
	runs[1].files = map[string]string{"nodes.csv": "node,lookups,hits\np,0,0\nr,8,2\n"}
	runs[2].Fidelity.Reasons = []results.Reason{{Text: "the host dropped 7 packets"}}
	page := written(t, folder(t, "{repeat: 3, sweep: {cache.strategy: [lce, lcd]}}", runs))("report.html")
	contains(t, page, "3 of 6 runs are done", "more than 5000 nodes are not drawn", "does not match nodes.csv",
		"Fidelity: degraded", "Run 3: the host dropped 7 packets", "lce, seed 3 (run 3)")
}

func TestALargeSweepHasFewFiguresAndEveryRanking(t *testing.T) {
	var trials []trial
	for size := range 40 {
		trials = append(trials, swept("cache.size", fmt.Sprint(size), seeds("lce", 0.1))...)
	}
	s := studyOf(t, folder(t, "", trials))
	p := s.page()
	equal(t, "rankings", len(p.Scenarios), 40)
	equal(t, "figures: a network for some scenarios, and the sweep", len(s.figures), maxCharted+1)
	contains(t, strings.Join(p.LeftOut(), ""), "Of 40 scenarios, 12 ")
}

func TestRedrawingRemovesOnlyItsOwnStaleFigures(t *testing.T) {
	dir := folder(t, "", seeds("lce", 0.1), seeds("lcd", 0.2))
	file := written(t, dir)
	first := file("figures/network.pdf")
	equal(t, "the PDF, drawn again", written(t, dir)("figures/network.pdf") == first, true)

	put(t, filepath.Join(dir, "figures", "mine.pdf"), "mine")
	put(t, filepath.Join(dir, "figures", indexFile), file("figures/"+indexFile)+"../0001/nodes,,\n")
	if err := os.RemoveAll(filepath.Join(dir, "0002")); err != nil {
		t.Fatal(err)
	}
	written(t, dir)
	for name, want := range map[string]bool{"figures/ranking.pdf": false, "figures/mine.pdf": true, "0001/nodes.csv": true} {
		equal(t, name, disk.Exists(filepath.Join(dir, name)), want)
	}
}
