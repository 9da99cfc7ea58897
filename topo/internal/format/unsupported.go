package format

import (
	"fmt"
	"regexp"
)

const (
	viaNetworkX = "NetworkX can read it and write GraphML"
	asEdgeList  = "write its links as an edge list, one pair of names a line"
)

// unsupported is the formats that are known by a sign in their first lines, and not read.
var unsupported = []struct {
	name, remedy string
	sign         *regexp.Regexp
}{
	{"a containerlab file", asEdgeList, regexp.MustCompile(`(?ms)^topology:\s*$.*^\s+(nodes|kinds):`)},
	{"a Mini-NDN or Mininet Wi-Fi file", "links here are wired, so list stations and access points under [nodes]",
		regexp.MustCompile(`(?im)^\s*\[(stations|accessPoints|adhocNetwork)\]`)},
	{"a Mininet script", asEdgeList, regexp.MustCompile(`(?m)^\s*(from|import) (mininet|minindn|mn_wifi)[. ]`)},
	{"an ns-2 script", asEdgeList, regexp.MustCompile(`\[new Simulator\]|\$ns_? duplex-link`)},
	{"an ns-3 program", asEdgeList, regexp.MustCompile(`(?m)^#include ["<]ns3/`)},
	{"GEXF", viaNetworkX, regexp.MustCompile(`<gexf[\s>]`)},
	{"in Pajek's format", viaNetworkX, regexp.MustCompile(`(?im)^\*vertices\s+\d`)},
	{"in LEDA's format", viaNetworkX, regexp.MustCompile(`(?m)^LEDA\.GRAPH`)},
	{"Cytoscape's JSON", viaNetworkX, regexp.MustCompile(`"elements"\s*:\s*[{\[]`)},
	{"a GNS3 project", asEdgeList, regexp.MustCompile(`"project_id"\s*:`)},
	{"a GENI RSpec", asEdgeList, regexp.MustCompile(`<rspec[\s>]`)},
	{"a diagrams.net drawing", asEdgeList, regexp.MustCompile(`<(mxfile|mxGraphModel)[\s>]`)},
	{"in the DIMACS format", asEdgeList, regexp.MustCompile(`(?m)^p (edge|sp|col|max|min) +\d+ +\d+\s*$`)},
	{"in UCINET's DL format", asEdgeList, regexp.MustCompile(`(?i)^\s*dl[\s,]+n\s*=`)},
	{"in GT-ITM's format", asEdgeList, regexp.MustCompile(`(?m)^GRAPH \(#nodes|^\* GraphBase graph`)},
	{"in aSHIIP's format", asEdgeList, regexp.MustCompile(`(?m)^\s*Size of core :`)},
	{"in REPETITA's format", asEdgeList, regexp.MustCompile(`^\s*NODES \d+\s+label x y`)},
	{"a Mermaid diagram", asEdgeList, regexp.MustCompile(`^\s*(graph|flowchart) (TD|TB|BT|LR|RL)\b`)},
	{"an experiment file", "give it to cachenet run without --topo", regexp.MustCompile(`^(\s|#.*\n|---\n)*(name|topology|backend|workload|sweep|cache|links):\s`)},
}

// refuseByName returns nil unless a file starts like one of the unsupported formats.
func refuseByName(head string) error {
	for _, u := range unsupported {
		if u.sign.MatchString(head[:min(len(head), 8<<10)]) {
			return fmt.Errorf("is %s, which is not supported as a topology; %s", u.name, u.remedy)
		}
	}
	return nil
}
