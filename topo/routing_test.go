package topo

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// naiveRoutes relaxes every face until nothing improves, after Bellman and Ford.
func naiveRoutes(g *Graph, cost func(Link) float64, dst int) []Route {
	ports, routes := g.Ports(), slices.Repeat([]Route{{-1, -1}}, len(g.Nodes))
	best := slices.Repeat([][]float64{{math.Inf(1), 0, 0}}, len(g.Nodes))
	routes[dst], best[dst] = Route{-1, 0}, []float64{0, 0, 0}
	for range g.Nodes {
		for v := range g.Nodes {
			for face, p := range ports[v] {
				offer := []float64{best[p.Peer][0] + cost(g.Links[p.Link]), best[p.Peer][1] + 1, float64(face)}
				if (p.Peer == dst || g.Nodes[p.Peer].Role == Router) && slices.Compare(offer, best[v]) < 0 {
					best[v], routes[v] = offer, Route{face, int(offer[1])}
				}
			}
		}
	}
	return routes
}

func TestRoutesMatchANaiveSearchAndNeverLoop(t *testing.T) {
	for metric, cost := range map[Metric]func(Link) float64{
		ByHops:   func(Link) float64 { return 1 },
		ByDelay:  func(l Link) float64 { return float64(*l.Delay) },
		ByWeight: func(l Link) float64 { return *l.Weight },
	} {
		for i := range 200 {
			g := randomGraph(i)
			dst, ports := i%len(g.Nodes), g.Ports()
			routes := g.Routing(metric).To(dst)
			equal(t, fmt.Sprintf("graph %d by %s", i, metric), routes, naiveRoutes(g, cost, dst))
			for v, r := range routes {
				if r.Face >= 0 && routes[ports[v][r.Face].Peer].Hops != r.Hops-1 {
					t.Errorf("graph %d by %s: node %d does not get nearer", i, metric, v)
				}
			}
		}
	}
}

func TestNextHopsIncludeTheRouteAndNeverLoop(t *testing.T) {
	for _, metric := range []Metric{ByHops, ByDelay, ByWeight} {
		for i := range 100 {
			g := randomGraph(i)
			dst, ports, routing := i%len(g.Nodes), g.Ports(), g.Routing(metric)
			routes, next := routing.To(dst), routing.NextHops(dst)
			var walk func(v, steps int)
			walk = func(v, steps int) {
				if steps >= len(g.Nodes) || v != dst && steps > 0 && (len(next[v].Faces) == 0 || g.isHost(v)) {
					t.Fatalf("graph %d by %s: a loop, a dead end or a host at node %d", i, metric, v)
				}
				for _, face := range next[v].Faces {
					walk(ports[v][face].Peer, steps+1)
				}
			}
			for v, r := range routes {
				if walk(v, 0); r.Face >= 0 && !slices.Contains(next[v].Faces[:next[v].Equal], r.Face) {
					t.Errorf("graph %d by %s: node %d has the route %v, and next hops %v", i, metric, v, r, next[v])
				}
			}
		}
	}
}

func TestNextHopsOfEqualCostComeFirst(t *testing.T) {
	// From a, the ways by b, c and e cost 6, 2 and 2. f is farther from d than a is.
	g := sketch("a-b b-d a-c c-d a-e e-d a-f")
	g.Links[0].Weight = new(5.0)
	equal(t, "a to d", g.Routing(ByWeight).NextHops(2)[0], NextHops{Faces: []int{1, 2, 0}, Equal: 2})
}

func TestDecimalWeightsTie(t *testing.T) {
	g := sketch("a-b b-d a-d")
	g.Links[0].Weight, g.Links[1].Weight, g.Links[2].Weight = new(0.1), new(0.7), new(0.8)
	equal(t, "a to d", g.Routing(ByWeight).To(2)[0], Route{Face: 1, Hops: 1})
}

func TestRoutesOnALargeTree(t *testing.T) {
	g := withOwnHosts(load("tree,depth=16"))
	routes := g.Routing(ByHops).To(must(g.Find("p0")))
	for _, c := range g.where(g.consumes) {
		if routes[c] != (Route{0, 17}) {
			t.Fatalf("%s has route %v, want 17 hops", g.Nodes[c].ID, routes[c])
		}
	}
}
