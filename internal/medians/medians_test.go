package medians

import (
	"slices"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
)

type graph [][]Link

func (g graph) join(a, b int, delay time.Duration) {
	g[a], g[b] = append(g[a], Link{b, delay}), append(g[b], Link{a, delay})
}

func (g graph) nodes() (all []int) {
	for v := range g {
		all = append(all, v)
	}
	return all
}

// sum finds the delays to the nearest median by Bellman and Ford's method.
func (g graph) sum(medians []int) (sum time.Duration) {
	delays := slices.Repeat([]time.Duration{time.Hour}, len(g))
	for _, v := range medians {
		delays[v] = 0
	}
	for changed := true; changed; {
		changed = false
		for v := range g {
			for _, l := range g[v] {
				if delays[v]+l.Delay < delays[l.To] {
					delays[l.To], changed = delays[v]+l.Delay, true
				}
			}
		}
	}
	for _, delay := range delays {
		sum += delay
	}
	return sum
}

func line(nodes int, delay time.Duration) graph {
	g := make(graph, nodes)
	for v := 1; v < nodes; v++ {
		g.join(v-1, v, delay)
	}
	return g
}

func TestMediansOfALine(t *testing.T) {
	for _, c := range []struct {
		rule       string
		g          graph
		candidates []int
		want       []int
	}{
		{"a swap gives up greedy's middle", line(10, time.Millisecond), nil, []int{2, 7}},
		{"without delays, hops decide", line(9, 0), nil, []int{1, 4, 7}},
		{"only candidates are chosen", line(9, 0), []int{0, 6, 8}, []int{6}},
		{"all may be chosen", line(3, 0), nil, []int{0, 1, 2}},
		{"a lone node", line(1, 0), nil, []int{0}},
		{"a large graph's sample leads to the middle", line(3001, time.Millisecond), nil, []int{1500}},
	} {
		if c.candidates == nil {
			c.candidates = c.g.nodes()
		}
		if got := slices.Sorted(slices.Values(Find(c.g, c.candidates, len(c.want)))); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.rule, got, c.want)
		}
	}
}

func TestNoSwapLowersTheSum(t *testing.T) {
	rng := seed.Stream(1, "graphs", 0)
	for trial := range 100 {
		g := make(graph, 6+rng.IntN(20))
		for v := 1; v < len(g); v++ {
			for range 1 + rng.IntN(2) {
				g.join(v, rng.IntN(v), time.Duration(rng.IntN(20))*time.Millisecond)
			}
		}
		count := 1 + rng.IntN(5)
		chosen := Find(g, g.nodes(), count)
		if distinct := slices.Compact(slices.Sorted(slices.Values(chosen))); len(distinct) != count {
			t.Fatalf("graph %d: got %v, want %d nodes", trial, chosen, count)
		}
		for i := range chosen {
			for v := range g {
				if other := slices.Replace(slices.Clone(chosen), i, i+1, v); g.sum(other) < g.sum(chosen) {
					t.Fatalf("graph %d: %v has the sum %v, but %v has %v", trial, chosen, g.sum(chosen), other, g.sum(other))
				}
			}
		}
	}
}

// Twenty hubs lie far apart on a line, each with 99 leaves.
func TestALargeGraphGetsAMedianAtEachHub(t *testing.T) {
	g := append(line(20, time.Second), make(graph, 20*99)...)
	for v := 20; v < len(g); v++ {
		g.join(v, v%20, time.Millisecond)
	}
	if got := slices.Sorted(slices.Values(Find(g, g.nodes(), 20))); !slices.Equal(got, g.nodes()[:20]) {
		t.Errorf("got %v", got)
	}
}
