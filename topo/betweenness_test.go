package topo

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/cachenet/cachenet/internal/seed"
)

func TestBetweennessMatchesGonum(t *testing.T) {
	graphs := []*Graph{withOwnHosts(load("butterfly,k=3,stages=3")), load("btree15.graphml")}
	for i := range 200 {
		graphs = append(graphs, randomGraph(i))
	}
	for i, g := range graphs {
		reference := simple.NewUndirectedGraph()
		for _, l := range g.Links {
			reference.SetEdge(simple.Edge{F: simple.Node(l.A), T: simple.Node(l.B)})
		}
		ordered := network.Betweenness(reference) // counts each pair in both directions
		for v, got := range g.Betweenness() {
			if want := ordered[int64(v)] / 2; !(math.Abs(got-want) <= 1e-12*want) {
				t.Errorf("graph %d, node %d: got %v, want %v", i, v, got, want)
			}
		}
	}
}

func TestSymmetricNodesHaveEqualBetweenness(t *testing.T) {
	for _, text := range []string{"butterfly,k=3,stages=4", "butterfly,stages=6", "butterfly,k=7,stages=3"} {
		g := withOwnHosts(load(text))
		seed.Stream(1, "link order", 0).Shuffle(len(g.Links), func(i, j int) { g.Links[i], g.Links[j] = g.Links[j], g.Links[i] })
		// A butterfly looks the same from either end.
		stages, byDepth := g.Nodes[0].Level, map[int]float64{}
		scores := g.Betweenness()
		for _, v := range g.routers() {
			depth := min(g.Nodes[v].Level, stages+1-g.Nodes[v].Level)
			if other, seen := byDepth[depth]; seen && other != scores[v] {
				t.Fatalf("%s: %v and %v in matching stages", text, other, scores[v])
			}
			byDepth[depth] = scores[v]
		}
	}
}

func TestBetweennessOnALongLine(t *testing.T) {
	const n = 100_000
	for v, got := range load(fmt.Sprint("line,routers=", n)).Betweenness() {
		if want := float64(v) * float64(n-1-v); got != want {
			t.Fatalf("router %d: got %v, want %v", v, got, want)
		}
	}
}

func TestSampledBetweennessIsNearTheExact(t *testing.T) {
	g := routersOf(load("barabasi-albert,routers=2000"))
	exact, estimate := g.betweenness(2000, 0), g.betweenness(1999, 400)
	var sum, sumOfEstimates float64
	for v := range exact {
		sum, sumOfEstimates = sum+exact[v], sumOfEstimates+estimate[v]
	}
	agreed := 0
	for _, l := range g.Links {
		if (exact[l.A] < exact[l.B]) == (estimate[l.A] < estimate[l.B]) {
			agreed++
		}
	}
	if share := float64(agreed) / float64(len(g.Links)); share < 0.9 || share == 1 || math.Abs(sumOfEstimates/sum-1) > 0.02 {
		t.Errorf("the estimate orders the ends of %.3f of the links rightly, and sums to %.3f of the exact", share, sumOfEstimates/sum)
	}
}
