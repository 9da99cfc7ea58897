package topo

import (
	"compress/gzip"
	"encoding/xml"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"

	"github.com/cachenet/cachenet/topo/internal/format"
)

// describe writes out all that a graph holds, a line for each node, link and note,
// with the values as GraphML has them.
func describe(g *Graph) (lines []string) {
	type item struct {
		Data []struct {
			Key  string `xml:"key,attr"`
			Text string `xml:",chardata"`
		} `xml:"data"`
	}
	var file struct {
		Nodes []item `xml:"graph>node"`
		Links []item `xml:"graph>edge"`
	}
	if err := xml.Unmarshal([]byte(written(g, "graphml")), &file); err != nil {
		panic(err)
	}
	values := func(it item) (text string) {
		for _, d := range it.Data {
			text += " " + d.Key + "=" + d.Text
		}
		return strings.Replace(text, " role=router", "", 1)
	}
	for v, n := range g.Nodes {
		lines = append(lines, n.ID+values(file.Nodes[v]))
	}
	for i, l := range g.Links {
		lines = append(lines, g.Nodes[l.A].ID+"--"+g.Nodes[l.B].ID+values(file.Links[i]))
	}
	return append(lines, g.Notes...)
}

func gzipped(text string) string {
	var b strings.Builder
	w := gzip.NewWriter(&b)
	must(w.Write([]byte(text)))
	return must(&b, w.Close()).String()
}

func zstdOf(text string) string { return string(zstdEncoder.EncodeAll([]byte(text), nil)) }

var zstdEncoder = must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1)))

func xzOf(text string) string {
	var b strings.Builder
	w := must(xz.WriterConfig{DictCap: 1 << 12}.NewWriter(&b))
	must(w.Write([]byte(text)))
	return must(&b, w.Close()).String()
}

func parse(content string) (*Graph, error) { return parseFile("net", []byte(content), defaultOptions) }

func sample(name string) string {
	return string(must(os.ReadFile(filepath.Join("testdata", "formats", name))))
}

var sndlibSample = []string{
	"a Latitude=47.4 Longitude=8.5", "b Latitude=46.9 Longitude=7.4", "c", "a--b bandwidth=10Mbit weight=0", "b--c weight=3",
}

// samples says what each file in testdata/formats means.
var samples = map[string][]string{
	"net.gml": {
		"0 label=R&D [1] #2 Latitude=47.4 Longitude=8.5", "1 label=Zürich & Bern", "2 role=producer",
		"0--1 delay=2.5ms bandwidth=10Mbit", "1--2 weight=3", "kept 1 router without coordinates",
	},
	"networkx.json": {
		"0", "b Latitude=47.4 Longitude=8.5", "[1,2]",
		"0--b delay=2.5ms bandwidth=10Mbit", "b--[1,2] weight=3", `ignored ["level"] of nodes; kept 2 routers without coordinates`,
	},
	"net.cch": {"1 label=New Town, XY", "2 label=Oldport", "-1", "1--2", "1---1",
		"ignored the backbone marks; kept 2 routers outside the ISP, which has the 1 marked r0 (radius=0 keeps only those); kept 1 router marked external"},
	"latencies.intra": {
		"New+Town,+XY1", "Oldport2", "Oldport3", "New+Town,+XY1--Oldport2 delay=7ms", "Oldport2--Oldport3 delay=1ms",
		"took the third column as the delay in ms, by the file's name",
	},
	"weights.intra": {
		"New+Town,+XY1", "Oldport2", "Oldport3", "New+Town,+XY1--Oldport2 weight=2.5", "Oldport2--Oldport3 weight=1",
		"took the third column as the weight, by the file's name; merged 1 parallel link (values differ: the first link's apply)",
	},
	"net.brite":  {"7", "8", "9", "7--8 delay=2.5ms bandwidth=10Mbit", "8--9 bandwidth=150Mbit", "ignored the positions and AS numbers"},
	"sndlib.xml": append(slices.Clip(sndlibSample), "ignored 1 demand; ignored 1 additional module; kept 1 router without coordinates"),
	"sndlib.txt": append(slices.Clip(sndlibSample), "took the coordinates as degrees; ignored 1 demand; ignored 1 additional module; kept 1 router without coordinates"),
	"ndnsim.txt": {"a label=Bern", "b", "c", "a--b delay=2.5ms loss=1% bandwidth=10Mbit queue=20 weight=3", "b--c bandwidth=8.192Mbit", "ignored the positions"},
	"minindn.conf": {
		"A", "b", "s1", "A--s1 delay=2.5ms loss=1% bandwidth=10Mbit queue=20", "s1--b jitter=100us",
		`turned [switches] into 1 router; ignored [faces]; ignored ["angle=" "radius="] of nodes; ignored ["use_htb"] of links`,
	},
	"networkx.edges": {"a", "b", "c", "a--b delay=2.5ms weight=3", "b--c"},
	"links.csv": {
		"Bern", "Zürich, HB", "Chur", "Bern--Zürich, HB delay=2.5ms loss=1% bandwidth=10Mbit", "Zürich, HB--Chur delay=12ms",
		`ignored ["owner"] of links`,
	},
	"net.dot": {
		"a label=R&D Latitude=47.4 Longitude=8.5", "b", "c", "d", `e "1"`,
		"a--b delay=2.5ms", "b--c delay=2.5ms", "c--d weight=3", `c--e "1" weight=3`, "d--a delay=7ms bandwidth=10Mbit",
		`ignored ["owner"] of nodes; kept 4 routers without coordinates`,
	},
	"net.ned": {
		"0", "1", "2", "3", "client2 role=consumer", "client3 role=consumer", "repo0 role=producer",
		"0--1 delay=1ms loss=1% bandwidth=100Mbit", "1--2 delay=1ms loss=1% bandwidth=100Mbit", "1--3 delay=2.5ms loss=1% bandwidth=100Mbit",
		"2--3", "2--client2", "3--client3", "0--repo0",
		`put the consumers on node_clients; put the producers on node_repos; ignored the parameters ["replicas"]`,
	},
	"fnss.xml": {
		"a role=consumer", "b", "c role=producer", "a--b delay=2.5ms bandwidth=16Mbit queue=20 weight=3", "b--c length_km=400",
		"took the receivers as consumers and the sources as producers; ignored the coordinates, which are not degrees; " +
			`the length in km gives the delay of 1 link, unless links.delay is set; ignored ["stack cache_size"] of nodes`,
	},
	"matrix.csv": {
		"Bern", "Chur", "Sion", "Bern--Chur weight=2.5", "Chur--Sion weight=3",
		"read as an adjacency matrix of weights (cells=delay_ms makes them delays)",
	},
	"inet.txt": {"0", "1", "2", "0--1 weight=50", "1--2 weight=5", "read as Inet; ignored the positions, which are on a plane"},
	"as-rel2.txt": {
		"64500", "64501", "64502", "64500--64501", "64501--64502",
		"read as CAIDA's AS relationships; ignored who is whose customer or peer, so routes are shortest paths",
	},
}

func TestEachFormatHoweverItIsSaved(t *testing.T) {
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	for name, want := range samples {
		text := sample(name)
		for how, saved := range map[string]string{
			"as it is":    text,
			"on Windows":  "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
			"gzipped":     gzipped(text),
			"in zstd":     zstdOf(text),
			"in xz":       xzOf(text),
			"in UTF-16":   must(utf16.String(text)),
			"with CR":     strings.ReplaceAll(text, "\n", "\r"),
			"spaced out":  strings.ReplaceAll(text, "\n", " \n\n"),
			"without end": strings.TrimSpace(text),
		} {
			// The extension must not matter.
			equal(t, name+" "+how, describe(must(parseFile(name+".graphml", []byte(saved), defaultOptions))), want)
		}
	}
}

func TestEdgeLists(t *testing.T) {
	const weighted = `a|b|a--b weight=1.5|took the third column as the weight (columns="source target delay_ms" makes it the delay)`
	for content, want := range map[string]string{
		"a b":                      "a|b|a--b",
		"% a comment\na b # why":   "a|b|a--b",
		"a,Router #2":              "a|Router #2|a--Router #2",
		"a Z\xfcrich":              "a|Zürich|a--Zürich|read the file as Latin-1, since it is not UTF-8",
		"a\u00a0b":                 "a|b|a--b",
		`a,rack 19"`:               `a|rack 19"|a--rack 19"`,
		"a b 1.5":                  weighted,
		"a b 1,5":                  weighted,
		"a, b, 1.5":                weighted,
		"a;b;1,5;":                 weighted,
		"New York,b":               "New York|b|New York--b",
		"a,b,10 ms,100Mbps,1%":     "a|b|a--b delay=10ms loss=1% bandwidth=100Mbit",
		"a b cost=1e3":             "a|b|a--b weight=1000",
		"node1 node2\nnode2 node3": "node1|node2|node3|node1--node2|node2--node3",
		"node1 node2\na b":         "a|b|a--b",

		"# FromNodeId\tToNodeId\n1\t2":                                  "1|2|1--2",
		"# source target delay_us\na b 100_000":                         "a|b|a--b delay=100ms",
		"# from to be read later\na b":                                  "a|b|a--b",
		"left,right,latency [s]\na,b,1e-3":                              "a|b|a--b delay=1ms",
		"My network;;\n;;\nDELAY_MS;TO;FROM\n1,250;b;a\n;;\n0,5;c;b":    "a|b|c|a--b delay=1.25ms|b--c delay=500us",
		"src,dst,loss_fraction,bandwidth_bps\na,b,0.07,0":               "a|b|a--b loss=7% bandwidth=unlimited",
		"source,target,bw_MBps,dealy_ms\na,b,1,2":                       `a|b|a--b|ignored ["bw_MBps" "dealy_ms"] of links`,
		"source target weight\nPerth,+AU1 Perth,+AU2 2\nPerth,+AU2 x 1": "Perth,+AU1|Perth,+AU2|x|Perth,+AU1--Perth,+AU2 weight=2|Perth,+AU2--x weight=1",
	} {
		g, err := parse(content)
		if err != nil {
			t.Errorf("%q: %v", content, err)
			continue
		}
		equal(t, content, strings.Join(describe(g), "|"), want)
	}
}

func TestAnEmptyFirstCellKeepsItsColumnBesideQuotes(t *testing.T) {
	g := must(parse("note\tsource\ttarget\tweight\n\t\"a\"\tb\t3\n"))
	equal(t, "the network", describe(g), []string{"a", "b", "a--b weight=3"})
}

func TestJSONLinksByPosition(t *testing.T) {
	g := must(parse(`{"links": [{"source": 1, "target": 0}], "nodes": [{"name": "a"}, {"name": "b"}]}`))
	equal(t, "graph", describe(g), []string{"0 label=a", "1 label=b", "1--0"})
}

func TestValuesThatCannotBeKeptAreReported(t *testing.T) {
	for _, c := range []struct{ name, old, changed, link, note string }{
		{"sndlib.txt", "8.50", "850", "a--b bandwidth=10Mbit weight=0", "ignored the coordinates"},
		{"sndlib.xml", "geographical", "pixel", "a--b bandwidth=10Mbit weight=0", "ignored the coordinates"},
		{"sndlib.txt", "MBITPERSEC", "", "a--b weight=0", "ignored the capacity of 1 link"},
		{"net.brite", "2.5\t10.0", "2.5\t7E-5", "7--8 delay=2.5ms bandwidth=1kbit", "raised the bandwidth of 1 link to 1kbit, the least there is; kept 1 link below 1Mbit"},
	} {
		g := must(parse(strings.Replace(sample(c.name), c.old, c.changed, 1)))
		equal(t, c.name, describe(g)[3], c.link)
		equal(t, fmt.Sprintf("%q in %q", c.note, g.Notes), strings.Contains(g.Notes[0], c.note), true)
	}
}

func TestFileOptions(t *testing.T) {
	dir := t.TempDir()
	saveFile(t, dir, "net", `graph [ node [ id 0 label "x" ] node [ id 1 label "x" hyperedge 1 ] node [ id 2 Internal 0 ]
		edge [ source 0 target 1 LinkSpeedRaw 2000000.0 ] edge [ source 1 target 2 bandwidth "5Mbit" ] ]`)
	const junction, external, label = "kept 1 junction router; ", "kept 1 router marked external; ", "kept 1 repeated label (name such nodes by ID)"
	for options, want := range map[string]string{
		"bandwidth=auto":   "2|0--1|1--2 bandwidth=5Mbit|" + junction + external + label + "; ignored 1 link speed (bandwidth=keep applies them)",
		"bandwidth=keep":   "2|0--1 bandwidth=2Mbit|1--2 bandwidth=5Mbit|" + junction + external + label,
		"bandwidth=ignore": "2|0--1|1--2|" + junction + external + label,

		"external=drop,bandwidth=ignore": "0--1|dropped 1 router marked external; " + junction + label,
	} {
		s := must(ParseSource("file,path=net,"+options, dir))
		equal(t, options, strings.Join(describe(must(s.Load(1)))[2:], "|"), want)
		equal(t, options+" shows in results", strings.HasSuffix(s.String(), options), options != "bandwidth=auto")
	}
}

func TestBadFilesOfEachFormat(t *testing.T) {
	with := func(name, old, changed string) string { return strings.Replace(sample(name), old, changed, 1) }
	for _, c := range []struct{ content, want string }{
		{"\x1f\x8b\x08", "net: its gzip header is damaged"},
		{gzipped("a b")[:20], "net: the file is damaged or cut short"},
		{"PK\x03\x04 a b", "net: is a workbook or a zip archive"},
		{"<html> <body>", "net: not in a known topology format"},
		{with("net.gml", "target 2", "target 5"), `net:9: edge from "1" to "5": no node has the id "5"`},
		{with("net.gml", `delay_unit "ms"`, ""), "net:8: edge from \"0\" to \"1\": delay: 2.5 needs a unit"},
		{with("net.gml", "3 ]", "3"), "net:3: broken GML: this [ is never closed"},
		{"graph [\nlabel \"x ]", "net:2: broken GML: this quote is never closed"},
		{"graph [\nlabel New York ]", `net:2: broken GML: "York" has no value`},
		{strings.Repeat("graph [", 200), "nested over 100 deep"},
		{"graph [ ] graph [ ]", "holds 2 graphs"},
		{with("networkx.json", `"weight": 3`, `"weight": -3`), `net:4: edge from "b" to "[1,2]": weight: -3 is out of range`},
		{with("networkx.json", "null", "NaN"), "net:2: broken JSON"},
		{with("networkx.json", `"edges"`, `"adjacency"`), `needs a list of "nodes" and one of "links"`},
		{"{\n\"nodes\": [1], \"links\": []}", "net:2: the nodes must be a list of objects"},
		{`{"nodes": [], "links": [], "edges": []}`, "second list of links"},
		{with("net.cch", "<1>", "<3>"), `net:2: edge from "2" to "3": no node`},
		{with("net.cch", "<1>", "<1"), "net:2: a Rocketfuel router is written"},
		{sample("latencies.intra"), "latencies: --set 'topology.columns=source target delay_ms'"},
		{with("net.brite", "Edges: ( 2 )", "Edges: ( 3 )"), "has 3 nodes and 2 edges, but its headings say"},
		{with("net.brite", "2.5", "fast"), `net:10: edge from "7" to "8": delay (ms): "fast" is not a number`},
		{with("sndlib.xml", "<target>c", "<target>d"), `net:13: edge from "b" to "d"`},
		{with("sndlib.txt", "( a b )", "( a )"), "net:11: an SNDlib link is written"},
		{"NODES (\na\n", "NODES section is never closed"},
		{with("ndnsim.txt", "_PACKET", "_BYTE"), "net:8: \"ns3::RateErrorModel,ErrorUnit=ERROR_UNIT_BYTE,ErrorRate=0.01\" is not a loss rate for packets"},
		{with("ndnsim.txt", " 20 ", " ns3::RedQueue "), `net:8: the queue "ns3::RedQueue" is not supported`},
		{with("net.dot", "delay=2.5,", "delay=2.5ms,"), "net:6: broken DOT"},
		{with("net.dot", "weight=3", "weight=x"), `net: edge from "c" to "d": weight:`},
		{"graph {} graph {}", "holds 2 graphs"},
		{"graph " + strings.Repeat("{", 200), "nested over 100 deep"},
		{with("net.ned", "n = 4", "n = 3"), `net:18: edge from "2" to "3": no node`},
		{with("net.ned", "n = 4;", ""), "needs the number of its nodes"},
		{with("net.ned", "i+1", "i/2"), `net:14: "i/2" is not supported`},
		{with("net.ned", "0..n-3", "0..999999999"), "net:13: has over 1000000 connections"},
		{with("net.ned", "types:", "submodules:"), `net:10: "submodules:" is not supported`},
		{with("net.ned", "channel Fast", "channel Slow"), `net:14: the channel "Fast" is not defined`},
		{with("net.ned", `"0"`, `"9"`), `node_repos: edge from "9"`},
		{strings.TrimSuffix(sample("net.ned"), "}\n"), "a { is never closed"},
		{with("fnss.xml", ">c</to>", ">d</to>"), `net:19: edge from "b" to "d"`},
		{with("inet.txt", "1\t2\t5\n", ""), "net:1: promises 3 nodes and 2 links in Inet's format, but 4 lines follow"},
		{with("as-rel2.txt", "|0|", "|7|"), "net:3: an AS relationship is written"},
		{"[nodes]\ncache: _\n[links]\ncache:b", `no node has the id "b"`},
		{"router\na\n", `no "link" section`},
		{with("minindn.conf", "2.5ms", "10"), `net:8: edge from "A" to "s1": delay: 10 needs a unit`},
		{with("minindn.conf", "bw=10", "bw 10"), `net:8: "bw" is not key=value`},
		{with("minindn.conf", "b: _", "a: _"), `net:3: node "A": an earlier node has this id`},
		{"a b\nc\n", `net:2: "c" is not a link`},
		{"a b 1 2\n", `net:1: cannot tell what "1" is; start an edge list with a header`},
		{"source,target,delay\na,b,5", "net:2: edge from \"a\" to \"b\": delay: 5 needs a unit"},
		{"source,target,delay_ms\na,b,1,5", "net:2: has 4 cells, but the header on line 1 names 3"},
		{"source;target;weight\na;b;1,500", `net:2: weight: the mark in "1,500" could part thousands or decimals`},
		{"source;target;weight\na;b;0,5\nb;c;1.500", `net:3: weight: the mark in "1.500"`},
		{"source,target,delay_ms,delay_us\na,b,1,2", `"delay_ms" and "delay_us" both give the delay`},
		{"source,target\n\"a,b", "net:2: the quotes do not pair up"},
		{"source,delay_ms,weight\na,1,2", `net:1: cannot tell what "weight" is`},
		{"source,target\n,b", "net:2: a link needs both"},
		{"source,target\na,", "net:2: a link needs both"},
	} {
		_, err := parse(c.content)
		fails(t, err, c.want)
	}
}

func FuzzWhatLoadsReadsBack(f *testing.F) {
	f.Add(written(awkward(), "graphml"))
	f.Add(written(awkward(), "json"))
	f.Add(graphML(twoNodes + strings.Repeat(`<edge source="a" target="b"/>`, 2)))
	for _, name := range slices.Sorted(maps.Keys(samples)) {
		f.Add(sample(name))
	}
	fuzzReading(f, format.Auto)
}

func FuzzDOT(f *testing.F)           { fuzzFormat(f, "dot", sample("net.dot"), written(awkward(), "dot")) }
func FuzzNED(f *testing.F)           { fuzzFormat(f, "ned", sample("net.ned")) }
func FuzzFNSS(f *testing.F)          { fuzzFormat(f, "fnss", sample("fnss.xml")) }
func FuzzInet(f *testing.F)          { fuzzFormat(f, "inet", sample("inet.txt")) }
func FuzzCAIDA(f *testing.F)         { fuzzFormat(f, "caida", sample("as-rel2.txt")) }
func FuzzMatrix(f *testing.F)        { fuzzFormat(f, "matrix", sample("matrix.csv"), "2\n0 1\n1 0") }
func FuzzCountedEdges(f *testing.F)  { fuzzFormat(f, "counted-edges", "3 2\n0 1\n1 2") }
func FuzzAdjacencyList(f *testing.F) { fuzzFormat(f, "adjacency-list", "a: b c\nb: c\nc:\n") }

// Short tables reach the rules that tell their formats apart.
func FuzzPlainTables(f *testing.F) {
	fuzzFormat(f, format.Auto, slices.Concat(slices.Sorted(maps.Keys(plainTables)), slices.Sorted(maps.Keys(doubtfulTables)))...)
}

func FuzzNamedColumns(f *testing.F) {
	f.Add("a,b 1 0\nb,c 2 0", "source target skip weight")
	f.Add("x;y;z\na;b;1,5\nb;c;2", "target source delay_ms")
	f.Fuzz(func(t *testing.T, content, columns string) {
		o := defaultOptions
		if o.Columns = columns; o.Check() == nil {
			loadsAndReadsBack(t, content, o)
		}
	})
}

func fuzzFormat(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	fuzzReading(f, name)
}

func fuzzReading(f *testing.F, name string) {
	o := defaultOptions
	o.Format = name
	f.Fuzz(func(t *testing.T, content string) { loadsAndReadsBack(t, content, o) })
}

func loadsAndReadsBack(t *testing.T, content string, o fileOptions) {
	g, err := parseFile("latencies", []byte(content), o)
	if err != nil {
		return
	}
	for _, format := range []string{"graphml", "json"} {
		equal(t, format, written(must(parse(written(g, format))), "graphml"), written(g, "graphml"))
	}
}
