package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/results"
)

func TestFiguresNameKeysInWords(t *testing.T) {
	for _, c := range []struct{ key, strategy, a, b, axis, scenario string }{
		{"cache.size", "lce", "1%", "5%", "Cache size per router (% of catalog)", "Cache size per router: 1% of catalog"},
		{"cache.size", "lce", "10", "50", "Cache size per router (chunks)", "Cache size per router: 10 chunks"},
		{"cache.nodes.r1.size", "lce", "1MB", "5MB", "Cache size of r1 (MB)", "Cache size of r1: 1MB"},
		{"workload.popularity.alpha", "lce", "0.8", "1", "Zipf exponent α", "Zipf exponent α: 0.8"},
		{"workload.warmup", "lce", "100", "auto", "Warm-up", "Warm-up: 100 objects"},
		{"topology", "lce", "zoo,name=Abilene", "tree", "Topology", "Topology: Abilene"},
		{"cache.strategy.threshold", "mpc", "1", "2", "Popularity threshold (requests)", ""},
		{"cache.strategy.threshold", "breadcrumbs", "1s", "5s", "Greatest age of a trail (s)", ""},
		{"cache.strategy.p", "mine", "1", "2", "Parameter p of mine", ""},
	} {
		trials := slices.Concat(swept(c.key, c.a, seeds(c.strategy, 0.1)), swept(c.key, c.b, seeds(c.strategy+",x=1", 0.2)))
		s := studyOf(t, folder(t, "", trials))
		p := s.panels()[0]
		f := p.Main[0]
		if err := f.save(t.TempDir()); err != nil {
			t.Fatal(err)
		}
		contains(t, string(f.SVG), ">"+c.axis+"<")
		noun, _, _ := strings.Cut(c.axis, " (")
		equal(t, "titles", []string{p.Title, strings.ToLower(f.Caption), s.scenarios[0].Title}, []string{noun, "hit ratio against " + strings.ToLower(noun), c.scenario})
	}
}

func TestAFaultReportShowsTheOutage(t *testing.T) {
	runs := seeds("lce", 0.1, 0.2)
	// The seeds' intervals differ, and each run ends early in its last.
	runs[0].files = map[string]string{"timeline.csv": "time_s,delivered\n0,200\n2,0\n4,360\n6,3\n"}
	runs[1].files = map[string]string{"timeline.csv": "time_s,delivered\n0,110\n1,130\n2,0\n3,0\n4,300\n5,140\n6,1\n"}
	if index := written(t, folder(t, "", runs))("figures/" + indexFile); strings.Contains(index, deliveries) {
		t.Error("a report without events has the figure")
	}
	runs[0].Events = []results.Event{{Time: 2, Text: "link r p down"}}
	file := written(t, folder(t, "", runs))
	equal(t, "the rates", strings.Fields(file("figures/delivered-by-time.csv")), strings.Fields("time_s,policy,delivered_per_s 1,lce,110 3,lce,0 5,lce,200"))
	contains(t, file("report.html"), "figure-delivered-by-time", ">Delivered (chunks/s)<", ">link r p down<")
}

func TestTheNetworkNamesItsRouters(t *testing.T) {
	runs := seeds("lce", 0.1)
	runs[0].files = map[string]string{
		"topology.json": `{"nodes": [{"id": "0", "label": "Łódź", "role": "router"}, {"id": "r1", "label": "None", "role": "router"},
			{"id": "2", "label": "عمان", "role": "router"}], "links": [{"source": "0", "target": "r1"}, {"source": "r1", "target": "2"}]}`,
		"nodes.csv": "node,lookups,hits\n0,8,2\nr1,0,0\n2,1,1\n",
		"links.csv": "source,target,data\n0,r1,1\nr1,0,6\nr1,2,1\n2,r1,1\n",
	}
	file := written(t, folder(t, "", runs))
	contains(t, file("figures/network.svg"), ">Łódź<", ">r1<", ">عمان<", ">No lookups<")
	contains(t, file("report.html"), "Empty boxes stand for characters such as &#34;عمان&#34; in 1 PDF")
}
