package test

import (
	"path/filepath"
	"testing"
)

// runsOnNamespaces sends a few requests across a network, with the delays and
// limits that its file gives.
func runsOnNamespaces(t *testing.T, topology string) {
	t.Helper()
	needNamespaces(t)
	r := run(t, "backend=netns", "topology="+topology, "consumers=random,count=2",
		"workload.catalog=10", "workload.warmup=0", "workload.requests=20", "workload.rate=100").runs[0]
	accounted(t, r)
	near(t, "satisfied", r.Metrics["satisfied"], 20, 0)
}

func TestEachFormatOfTheCorpusRuns(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name, options string
		large         bool
	}{
		{name: "zoo/graphml/Abilene.graphml"},
		{name: "zoo/gml/Abilene.gml"},
		{name: "sndlib/abilene.xml"},
		{name: "ndnsim/topo-abilene.txt"},
		{name: "mini-ndn/default-topology.conf"},
		{name: "sndlib/ta2.txt", large: true},
		{name: "rocketfuel/3257.r0.cch", large: true},
		{name: "rocketfuel/3967/latencies.intra", large: true},
		{name: "rocketfuel/3967/weights.intra", large: true},
		// A chunk takes seconds on its slowest links.
		{name: "brite/brite-bottomup.brite", options: ",bandwidth=ignore", large: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			if c.large && !*full {
				t.Skip("a large network; run it with -full")
			}
			runsOnNamespaces(t, `file,path="`+corpus(t, c.name)+`"`+c.options)
		})
	}
}

// The corpus has no small file of these formats.
func TestOtherFormatsRun(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"networkx.json", "networkx.edges", "links.csv", "sndlib.txt", "net.cch", "latencies.intra", "weights.intra", "net.brite",
		"net.ned",
	} {
		t.Run(name, func(t *testing.T) { runsOnNamespaces(t, filepath.Join("..", "topo", "testdata", "formats", name)) })
	}
}
