package topo

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"time"
)

func loadCase(name, options string) (*Graph, error) {
	return must(ParseSource("file,path="+name+options, "testdata/cases")).Load(1)
}

// loadText reads a file with options such as ",format=edges".
func loadText(t *testing.T, content, options string) (*Graph, error) {
	return must(ParseSource("file,path="+saveFile(t, t.TempDir(), "net", content)+options, "")).Load(1)
}

// linksOf leaves the nodes and notes out of a description.
func linksOf(g *Graph) string {
	return strings.Join(describe(g)[len(g.Nodes):][:len(g.Links)], "|")
}

func TestFilesLikeThoseOfOtherTools(t *testing.T) {
	const (
		numbered = "1--0%s|2--0%s|3--1%s|4--2%s|4--0%s"
		named    = "nb--na%s|nc--na%s|nd--nb%s|ne--nc%s|ne--na%s"
	)
	with := func(links, attribute string, values ...any) string {
		return fmt.Sprintf(strings.ReplaceAll(links, "%s", attribute), values...)
	}
	delays := []any{9.5, 5, 9, 4.5, 1.5}
	for _, c := range []struct {
		name, options string
		routers       int
		links, note   string
	}{
		{"posdist.json", "", 5, with(numbered, " length_km=%v", 735.87, 713.61, 251.6, 974.83, 1686.35), "gives the delay of 5 links"},
		{"inet.txt", "", 5, with(numbered, " weight=%v", 1780, 8407, 4544, 7164, 3993), "read as Inet"},
		{"counts.txt", "", 5, "1--0|2--0|3--1|4--2", "took line 1 as counts"},
		{"pairs.txt", ",columns=source target skip skip", 5, with(named, ""), ""},
		{"matrix.txt", "", 5, "0--1|0--2|0--4|1--3|2--4", "adjacency matrix"},
		{"matrix3.csv", "", 3, "0--1|1--2", "adjacency matrix"},
		{"as-rel.txt", "", 5, "64500--64501|64500--64502|64501--64503|64502--64504|64500--64504", "CAIDA"},
		{"net.dot", "", 5, with(named, " delay=%vms", delays...), ""},
		{"net.ned", "", 5, with(numbered, " delay=%vms", delays...), ""},
		{"fnss.xml", "", 5, with(numbered, " delay=%vms bandwidth=100Mbit", delays...), ""},
		{"planar.gml", "", 5, with(numbered, ""), "ignored the coordinates"},
		{"cache.conf", "", 5, with(named, " delay=5ms"), `cache= of ["na" "nb" "nc" "nd" "ne"] (give their sizes in chunks with cache.nodes`},
		{"case.csv", "", 4, "Oslo--Bodo|Bodo--Alta|ALTA--Oslo", `warning: names that differ only in letter case or spaces are different nodes: "ALTA" beside "Alta"`},
	} {
		g := must(loadCase(c.name, c.options))
		equal(t, c.name+": routers", len(g.routers()), c.routers)
		equal(t, c.name, linksOf(g), c.links)
		equal(t, fmt.Sprintf("%q in %q", c.note, g.Notes), strings.Contains(strings.Join(g.Notes, ""), c.note) && (c.note == "") == (g.Notes == nil), true)
		equal(t, c.name+": routers without a place", g.countRouters(isUnplaced), c.routers)
	}
	for name, want := range map[string]string{
		"pairs.txt":    `the first line is "nb,na 1 0"`,
		"lab.clab.yml": "is a containerlab file, which is not supported",
		"wifi.conf":    "Wi-Fi file, which is not supported",
		"red.txt":      `"ns3::RedQueue,MeanPktSize=300" is not supported: queues are drop-tail`,
	} {
		_, err := loadCase(name, "")
		fails(t, err, want)
	}
}

func TestLengthsGiveDelays(t *testing.T) {
	g := must(loadCase("posdist.json", ""))
	for i, want := range []time.Duration{3679, 3568, 1258, 4874, 8432} {
		delay, _ := g.GeoDelay(g.Links[i])
		equal(t, "delay", delay.Round(time.Microsecond), want*time.Microsecond)
	}
	const planar = `{"nodes": [{"id": 0, "pos": [0, 100]}, {"id": 1, "pos": [300, 500]}], "edges": [{"source": 0, "target": 1, "dist": %d}]}`
	for content, want := range map[string]string{
		fmt.Sprintf(planar, 500):               "0--1 length_km=500|the length in km gives",
		fmt.Sprintf(planar, 9000):              `0--1 length_km=9000|warning: "dist" does not follow from the positions`,
		"source,target,Distance (km)\na,b,200": "a--b length_km=200|the length in km gives",
		strings.Replace(fmt.Sprintf(planar, 500), "[0, 100]", `["0", "100"]`, 1): "0--1 length_km=500|the length in km gives",
		"source,target,dist\na,b,200":                                            `a--b|ignored ["dist"] of links`,
	} {
		got := strings.Join(describe(must(parse(content)))[2:], "|")
		equal(t, got, strings.HasPrefix(got, want), true)
	}
}

// plainTables have no signature, but data that shows what they are.
var plainTables = map[string]string{
	"1 2\n2 3\n3 1":                   "1--2|2--3|3--1",
	"2 1\n1 3":                        "2--1|1--3",
	"0 1\n1 0":                        "0--1",
	"0 1 5\n1 2 3\n2 0 4":             "0--1 weight=5|1--2 weight=3|2--0 weight=4",
	"1|2|1\n2|3|0":                    "1--2 weight=1|2--3 weight=0",
	"1|2|0\n2|3|0":                    "1--2|2--3",
	"a hub\nb hub\nc hub":             "a--hub|b--hub|c--hub",
	"R 1,R 2\nR 2,R 3":                "R 1--R 2|R 2--R 3",
	"left right\n1 2\n2 3":            "1--2|2--3",
	"7 8 -1\n8 7 1\n8 9 0":            "7--8|8--9",
	",A,B\na,0,1\nb,1,0":              "a--b",
	"fe80:: ::1":                      "fe80::--::1",
	"a b\nb c\nc *":                   "a--b|b--c|c--*",
	"%%MatrixMarket\n3 3 2\n2 1\n3 2": "2--1|3--2",

	"4 5\n1 2\n2 3\n3 4\n4 1\n1 3":      "1--2|2--3|3--4|4--1|1--3",
	"3 2\na b\nb c":                     "a--b|b--c",
	"3 2\n1 2 7\n2 3 8":                 "1--2 weight=7|2--3 weight=8",
	"3 3\n0 1 7\n1 2 8\n2 0 9":          "0--1 weight=7|1--2 weight=8|2--0 weight=9",
	"3 2\n0 1\n1 0\n1 2\n2 1":           "0--1|1--2",
	"3\n0,1\n1,2":                       "0--1|1--2",
	"# u v delay_ms\n3 2\n1 2 7\n2 3 8": "1--2 delay=7ms|2--3 delay=8ms",

	"0 5 7\n5 0 3\n7 3 0":                         "0--1 weight=5|0--2 weight=7|1--2 weight=3",
	"0 1 2\n1 0 1\n2 1 0":                         "0--1 weight=1|0--2 weight=2|1--2 weight=1",
	"0.0e+00 1.0e+00 0\n0 0 1\n0 0 0":             "0--1|1--2",
	"0;1,5;inf\n1,5;0;2\ninf;2;0":                 "0--1 weight=1.5|1--2 weight=2",
	"3\n0 1 0\n1 0 1\n0 1 0":                      "0--1|1--2",
	",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0":           "0--1|1--2",
	"0,1,2\n0,1,0\n1,0,1\n0,1,0":                  "0--1|1--2",
	"1,2,3\n0,5,0\n5,0,7\n0,7,0":                  "1--2 weight=5|2--3 weight=7",
	"0,1,2\n,5,\n5,,7\n,7,":                       "0--1 weight=5|1--2 weight=7",
	"7,20,31\n0,1,0\n1,0,1\n0,1,0":                "7--20|20--31",
	"0,1,2,3\n0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0": "0--1|0--3|1--2|2--3",
	"0 1\n1 2\n2 0":                               "0--1|1--2|2--0",
	"0 1 2\n0 2 1\n1 3 4\n2 3 1":                  "0--1 weight=2|0--2 weight=1|1--3 weight=4|2--3 weight=1",
	"1 2 3\n2 3 1\n3 4 2\n4 1 2":                  "1--2 weight=3|2--3 weight=1|3--4 weight=2|4--1 weight=2",
	"1 1\n1 2\n2 2":                               "1--2",
	"a b c\n0 1 0\n1 0 1\n0 1 0":                  "a--b|b--c",
	"a 0 1 0\nb 1 0 1\nc 0 1 0":                   "a--b|b--c",
	"  a b c\na 0 1 0\nb 1 0 1\nc 0 1 0":          "a--b|b--c",
	"source target weight\n0 1 2\n1 0 2\n1 2 0":   "0--1 weight=2|1--2 weight=0",
}

func TestPlainTablesAreToldApartByTheirData(t *testing.T) {
	for content, want := range plainTables {
		if g, err := parse(content); err != nil {
			t.Errorf("%q: %v", content, err)
		} else {
			equal(t, content, linksOf(g), want)
		}
	}
}

// doubtfulTables gives the links of each reading that the error offers, in its order.
var doubtfulTables = map[string][]string{
	"3 2\n2 1\n1 3":              {"2--1|1--3", "3--2|2--1|1--3"},
	"0 1 5\n2 0 3\n1 2 0":        {"0--1 weight=1|0--2 weight=5|1--2 weight=3", "0--1 weight=5|2--0 weight=3|1--2 weight=0"},
	"a,b 1 0\nb,c 2 0":           {"a--b|b--c", "a--b 1 0"},
	"1 -- 2\n2 -- 3":             {"1--2|2--3", "1---- weight=2|2---- weight=3"},
	"a: b\nb: c":                 {"a--b|b--c", "a:--b"},
	"(1, 2)\n(2, 3)":             {"(1--2)"},
	"0 1 2\n1 3\n2 3":            {"0--1|0--2|1--3|2--3", "0--1 weight=2|1--3|2--3"},
	"1 Bern\n2 Chur\n#\n1 2":     {"1--Bern|2--Chur|1--2"},
	"1,Bern\n2,Chur\n3,Sion":     {"1--Bern"},
	"1 1 2\n2 2 3\n3 3 1\n4 2 4": {"1--2|2--3|3--1|2--4", "4--2 weight=4"},
	"0,10,20\n1,20,30\n2,30,10":  {"10--20|20--30|30--10", "0--10 weight=20"},
	"1 a b 5\n2 b c 5\n3 b d 5":  {"a--b|b--c|b--d", "2--b|3--b"},
	"a a\nb b\nc c\na b":         {"a--b"},
	"0 1 2\n0 2 3\n1 0 4\n2 3 0": {"0--1 weight=2|0--2 weight=3|1--2 weight=4", "0--1 weight=2|0--2 weight=3|2--3 weight=0"},
	"a b 1 2\nb c 3 4":           {"a--b|b--c"},
	"1 2 -5\n2 3 1":              {"1--2|2--3"},
	"A;B;far\na;b;1\nb;c;2":      {"a--b|b--c"},
}

func TestDoubtfulTablesAreRefusedWithSettingsThatWork(t *testing.T) {
	setting := regexp.MustCompile(`--set '?topology\.([^'\n]*)`)
	for content, want := range doubtfulTables {
		_, err := parse(content)
		fails(t, err, fmt.Sprintf("the first line is %q", strings.Split(content, "\n")[0]))
		var got []string
		for _, m := range setting.FindAllStringSubmatch(fmt.Sprint(err), -1) {
			got = append(got, linksOf(must(loadText(t, content, ","+m[1]))))
		}
		equal(t, content, got, want)
	}
}

func TestWeakSignsGiveAWarning(t *testing.T) {
	for content, want := range map[string]string{
		"4 9\n1 2\n2 3\n3 4": "warning: took line 1 as a link; if it holds counts, the file should have 9 links and not 3",
		"a b\nb c\nc *":      `warning: took line 3 as a link between "c" and "*"`,
	} {
		equal(t, content, must(parse(content)).Notes, []string{want})
	}
	equal(t, "row numbers or a tree", strings.HasPrefix(must(parse("1 0 1\n2 0 2\n3 1 3\n4 2 3")).Notes[0], "warning: took the first column as a node"), true)
}

func TestNamedColumnsAndCells(t *testing.T) {
	for _, content := range []string{"7,b,a,1\n8,c,b,2", "id,to,from,weight\n7,b,a,1\n8,c,b,2", "Nr;Nach;Von;Zeit\n7;b;a;1\n8;c;b;2", "% KONECT\n7 b a 1\n8 c b 2"} {
		equal(t, content, linksOf(must(loadText(t, content, ",columns=skip target source delay_ms"))), "a--b delay=1ms|b--c delay=2ms")
	}
	_, err := loadText(t, "a b 1", ",columns=source target")
	fails(t, err, `has 3 cells, but columns names 2; add "skip"`)
	equal(t, "matrix", linksOf(must(loadText(t, sample("matrix.csv"), ",cells=delay_ms"))), "Bern--Chur delay=2.5ms|Chur--Sion delay=3ms")
	_, err = loadText(t, "3 3\n0 1\n1 2", ",format=counted-edges")
	fails(t, err, "promises 3 links, but the file has 2")
}

func TestKnownFormatsAreRefusedByName(t *testing.T) {
	for content, name := range map[string]string{
		"*Vertices 2\n1 a\n2 b\n*Edges\n1 2":            "Pajek",
		"c a path\np edge 2 1\ne 1 2":                   "DIMACS",
		`<gexf version="1.2"><graph/></gexf>`:           "GEXF",
		`{"elements": {"nodes": [], "edges": []}}`:      "Cytoscape",
		"from mininet.topo import Topo\nx = graph[0]":   "Mininet script",
		"set ns [new Simulator]":                        "ns-2",
		"graph TD\na --> b":                             "Mermaid",
		"topology: tree\nrepeat: 3":                     "experiment file",
		"network Net {\nsubmodules:\n r1: Router;\n}\n": "only ccnSim's networks",
	} {
		_, err := parse(content)
		fails(t, err, name)
		fails(t, err, "not supported")
	}
}

func TestRadius(t *testing.T) {
	equal(t, "the ISP", describe(must(loadText(t, sample("net.cch"), ",radius=0"))),
		[]string{"1 label=New Town, XY", "ignored the backbone marks; dropped 2 routers beyond r0"})
	_, err := loadText(t, "a b", ",radius=0")
	fails(t, err, "no router is marked r0")
}

func TestOnlyPlainValuesComeFromDOTLabels(t *testing.T) {
	g := must(parse(`graph { a -- b [label="100m"]; b -- c [label="50%"]; c -- d [label="1ms", latency="2ms"] }`))
	equal(t, "graph", describe(g)[4:], []string{"a--b", "b--c", "c--d delay=2ms", `ignored ["label"] of links`})
}

func TestInvisibleDOTEdgesAreNotLinks(t *testing.T) {
	g := must(parse(`graph { node [style=filled]; a -- b [style=bold]; a -- c [style=invis]; edge [style="dashed,invis"]; b -- c [style=solid]; c -- a }`))
	equal(t, "graph", describe(g), []string{"a", "b", "c", "a--b", "b--c", "left out 2 edges with style=invis"})
}

func TestDOTReadsBack(t *testing.T) {
	for _, g := range []*Graph{awkward(), withOwnHosts(load("isp")), withOwnHosts(load("fat-tree")), must(parse(sample("ndnsim.txt")))} {
		equal(t, "read back", written(must(parse(written(g, "dot"))), "graphml"), written(g, "graphml"))
	}
}

// The sizes are those that the first release prints.
func TestTheFirstReleasesReadings(t *testing.T) {
	for name, want := range map[string][2]int{"inet.txt": {9, 9}, "counts.txt": {6, 5}, "pairs.txt": {3, 2}, "matrix3.csv": {2, 1}, "posdist.json": {5, 5}} {
		s, differs := must(ParseSource(name, "testdata/cases")).AsFirstRelease()
		g := must(s.Load(1))
		equal(t, name, []any{differs, s.String(), [2]int{len(g.Nodes), len(g.Links)}, g.Links[0].Length == nil}, []any{true, name, want, true})
	}
	for _, name := range []string{"case.csv", "cache.conf", "net.dot", "planar.gml"} {
		_, differs := must(ParseSource(name, "testdata/cases")).AsFirstRelease()
		equal(t, name+" differs", differs, false)
	}
}

// Small networks are the likeliest to look like something else by chance.
func TestRealEdgeListsAreNotTakenForOtherTables(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	const files = 2000
	var asked, counted int
	for range files {
		nodes, base, weighted := 2+rng.IntN(7), rng.IntN(2), rng.IntN(2) == 0
		ids := rng.Perm(nodes)
		var lines []string
		for a := 1; a < nodes; a++ {
			for _, b := range rng.Perm(a)[:1+rng.IntN(min(a, 2))] {
				line := fmt.Sprint(base+ids[a], base+ids[b])
				if weighted {
					line += fmt.Sprint(" ", 1+rng.IntN(4))
				}
				lines = append(lines, line)
			}
		}
		content := strings.Join(lines, "\n")
		o := defaultOptions
		o.Format = "edges"
		switch g, err := parse(content); {
		case err != nil:
			asked++
			fails(t, err, "--set topology.format=edges")
		case strings.Contains(fmt.Sprint(g.Notes), "took line 1 as counts"):
			counted++ // no rule can tell these from true counts
			equal(t, content, lines[0], fmt.Sprint(len(g.Nodes), len(g.Links)))
		default:
			equal(t, content, linksOf(g), linksOf(must(parseFile("net", []byte(content), o))))
		}
	}
	t.Logf("of %d files, %d were asked about and %d start like counts", files, asked, counted)
	equal(t, "under 1% are in doubt", asked+counted < files/100, true)
}
