package topo

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"
)

func corpus(t *testing.T) string {
	t.Helper()
	dir := os.Getenv("CACHENET_CORPUS")
	if dir == "" {
		t.Skip("CACHENET_CORPUS does not name a folder with other people's topology files")
	}
	return dir
}

// readsBack checks both formats that promise it. Notes are not part of a network.
func readsBack(t *testing.T, g *Graph) {
	t.Helper()
	for _, format := range []string{"graphml", "json"} {
		back := must(parse(written(g, format)))
		if back.Notes = g.Notes; !reflect.DeepEqual(back, g) {
			equal(t, "read back from "+format, back, g)
		}
	}
}

// corpusFacts describes each file's largest component: nodes, links, and the
// sums of delay in ms, bandwidth in Mbit/s and weight. They come from NetworkX
// 3.6.1, fed by a separate reading of each file in Python.
var corpusFacts = map[string][5]float64{
	"brite/brite-as.brite":                    {1000, 2000, 2288.3713147, 201.00368735, 0},
	"brite/brite-bottomup.brite":              {100, 200, 236.40051059, 584.89948221, 0},
	"brite/brite-topdown.brite":               {1500, 3060, 3835.2129443, 102909.03817, 0},
	"mini-ndn/default-topology.conf":          {4, 3, 30, 0, 0},
	"mini-ndn/geant.conf":                     {45, 71, 710, 0, 0},
	"mini-ndn/minindn.caida.conf":             {10, 24, 1098, 0, 0},
	"mini-ndn/testbed.conf":                   {37, 95, 3915, 0, 0},
	"ndnsim/topo-11-node-two-bottlenecks.txt": {11, 11, 187, 83, 3575},
	"ndnsim/topo-abilene.txt":                 {11, 14, 70, 950, 873},
	"ndnsim/topo-grid-3x3-loss.txt":           {9, 12, 120, 12, 12},
	"ndnsim/topo-tree-25-node.txt":            {25, 24, 240, 1860, 24},
	"rocketfuel/1221/latencies.intra":         {104, 151, 420, 0, 0},
	"rocketfuel/1221/weights.intra":           {104, 151, 0, 0, 303.5},
	"rocketfuel/1239/latencies.intra":         {315, 972, 3114, 0, 0},
	"rocketfuel/1239/weights.intra":           {315, 972, 0, 0, 3159.5},
	"rocketfuel/1755/latencies.intra":         {87, 161, 469, 0, 0},
	"rocketfuel/1755/weights.intra":           {87, 161, 0, 0, 633.5},
	"rocketfuel/3257.r0.cch":                  {240, 404, 0, 0, 0},
	"rocketfuel/3257/latencies.intra":         {161, 328, 1412, 0, 0},
	"rocketfuel/3257/weights.intra":           {161, 328, 0, 0, 1593},
	"rocketfuel/3967/latencies.intra":         {79, 147, 763, 0, 0},
	"rocketfuel/3967/weights.intra":           {79, 147, 0, 0, 614},
	"rocketfuel/6461/latencies.intra":         {138, 372, 2324, 0, 0},
	"rocketfuel/6461/weights.intra":           {138, 372, 0, 0, 1555.5},
	"rocketfuel/7018.r0.cch":                  {631, 2078, 0, 0, 0},
	"rocketfuel/rocketfuel-2914.cch":          {10820, 16422, 0, 0, 0},
	"sndlib/abilene.xml":                      {12, 15, 0, 141360, 0},
	"sndlib/geant.xml":                        {22, 36, 0, 0, 0},
	"sndlib/germany50.xml":                    {50, 88, 0, 0, 0},
	"sndlib/ta2.txt":                          {65, 108, 0, 0, 0},
}

func TestEveryFileOfTheCorpus(t *testing.T) {
	dir, seen := corpus(t), 0
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasPrefix(name, "zoo/") {
			return err
		}
		seen++
		g := must(must(ParseSource(filepath.FromSlash(name), dir)).Load(1))
		got := [5]float64{
			float64(len(g.Nodes)), float64(len(g.Links)),
			total(linkValues(g.Links, func(l Link) *time.Duration { return l.Delay })) / 1e6,
			total(g.bandwidthLimits()) / 1e6,
			total(linkValues(g.Links, func(l Link) *float64 { return l.Weight })),
		}
		for i, want := range corpusFacts[name] {
			// Each link is rounded to whole nanoseconds and bits.
			if math.Abs(got[i]-want) > 1e-6*got[1] {
				return fmt.Errorf("%s: got %v, want %v", name, got, corpusFacts[name])
			}
		}
		readsBack(t, withOwnHosts(g))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "files", seen, len(corpusFacts))
}

func total[V float64 | time.Duration](values []V) (sum float64) {
	for _, v := range values {
		sum += float64(v)
	}
	return sum
}

// Rocketfuel's own 2914.r0.cch and 2914.r1.cch have these largest components.
func TestRadiusOfARealMap(t *testing.T) {
	for radius, want := range map[string][2]int{"0": {960, 2821}, "1": {7102, 12291}} {
		g := must(must(ParseSource("file,path=rocketfuel/rocketfuel-2914.cch,radius="+radius, corpus(t))).Load(1))
		equal(t, "radius "+radius, [2]int{len(g.Nodes), len(g.Links)}, want)
	}
}
