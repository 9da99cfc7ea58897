package topo

import (
	"math"
	"reflect"
	"testing"
	"time"
)

func TestISPBackboneSurvivesTheLossOfAnyPoP(t *testing.T) {
	for s := range uint64(10) {
		g := must(must(ParseSource("isp", "")).Load(s))
		for _, lost := range g.roots() {
			rest, _ := g.subgraph(func(v int) bool { return g.Nodes[v].Level == 1 && v != lost })
			_, sizes := components(rest.Ports())
			equal(t, "parts of the backbone", sizes, []int{11})
		}
	}
}

// Access routers are 1% to 2% of the span from their PoP: 30 to 60 km, which
// the flat map shortens by under 1%.
func TestISPDelaysFollowDistance(t *testing.T) {
	g := load("isp")
	for _, l := range g.Links {
		low, high := time.Duration(0), time.Duration(math.Hypot(3000, 1500)/200*1e6)
		if g.Nodes[l.B].Level == 2 {
			low, high = 148*time.Microsecond, 301*time.Microsecond
		}
		if delay, known := g.GeoDelay(l); known == g.isHost(l.B) || known && (delay < low || delay > high) {
			t.Errorf("%s to %s: delay %v, %v", g.Nodes[l.A].ID, g.Nodes[l.B].ID, delay, known)
		}
	}
}

func TestISPFollowsTheSeed(t *testing.T) {
	s := must(ParseSource("isp", ""))
	equal(t, "the same seed", must(s.Load(1)), load("isp"))
	equal(t, "another seed", s.Random() && !reflect.DeepEqual(must(s.Load(2)), load("isp")), true)
}
