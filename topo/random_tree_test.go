package topo

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

func loadWithSeed(text string, seed int) *Graph {
	return must(must(ParseSource(text, "")).Load(uint64(seed)))
}

func sum(numbers []int) (total int) {
	for _, n := range numbers {
		total += n
	}
	return total
}

// likely allows a count of successes four standard deviations of the binomial law.
func likely(t *testing.T, what string, successes, trials int, p float64) {
	t.Helper()
	if want := p * float64(trials); math.Abs(float64(successes)-want) > 4*math.Sqrt(want*(1-p)) {
		t.Errorf("%s: %d of %d, want about %.0f", what, successes, trials, want)
	}
}

// shape counts a tree's routers by level, and each router's children.
func shape(g *Graph) (widths, children []int) {
	widths, children = make([]int, g.Nodes[len(g.Nodes)-1].Level), make([]int, len(g.Nodes))
	for _, n := range g.Nodes {
		widths[n.Level-1]++
	}
	for _, l := range g.Links {
		children[l.A]++
	}
	return widths, children
}

func TestRandomTreesKeepTheirDepthAndLimits(t *testing.T) {
	for _, c := range [][3]int{{5, 8, 5000}, {5, 8, 100}, {5, 8, 8}, {2, 30, 60}, {5, 1, 1}, {40, 3, 9}} {
		text := fmt.Sprintf("random-tree,children=%d,depth=%d,cap=%d", c[0], c[1], c[2])
		for seed := range 100 {
			g := loadWithSeed(text, seed)
			widths, children := shape(g)
			_, parts := components(g.Ports())
			if slices.Max(children) > c[0] || len(widths) != c[1] || len(g.Nodes) > c[2] || len(parts) != 1 || len(g.Links) != len(g.Nodes)-1 {
				t.Fatalf("%s, seed %d: levels %v, children %v, %s", text, seed, widths, children, g.Summary())
			}
		}
	}
}

func TestChildrenAreUniformWithAndWithoutTheCap(t *testing.T) {
	for _, text := range []string{"random-tree,depth=9,cap=1e6", "random-tree,depth=13"} {
		var counts [6]int
		for seed := range 10 {
			g := loadWithSeed(text, seed)
			widths, children := shape(g)
			for v, n := range g.Nodes {
				if n.Level == len(widths)-1 {
					counts[children[v]]++
				}
			}
		}
		for n, routers := range counts {
			likely(t, fmt.Sprintf("%s: routers with %d children", text, n), routers, sum(counts[:]), 1.0/6)
		}
	}
}

func TestARootDrawsAgainUntilItHasChildren(t *testing.T) {
	var counts [6]int
	for seed := range 2000 {
		counts[len(loadWithSeed("random-tree,depth=2", seed).Links)]++
	}
	for n, p := range []float64{0, 0.2, 0.2, 0.2, 0.2, 0.2} {
		likely(t, fmt.Sprintf("roots with %d children", n), counts[n], 2000, p)
	}
}

func TestThinningKeepsEachLevelsShare(t *testing.T) {
	for seed := range 5 {
		whole, thinned := loadWithSeed("random-tree,depth=11,cap=1e6", seed), loadWithSeed("random-tree,depth=11,cap=500", seed)
		before, _ := shape(whole)
		after, _ := shape(thinned)
		for i := range before {
			// Rounding adds under one router to each level.
			share := float64(before[i]) / float64(len(whole.Nodes))
			if got := float64(after[i]); got < share*(500-11) || got > share*500+1 {
				t.Errorf("seed %d: levels %v became %v", seed, before, after)
			}
		}
		equal(t, "notes", append(whole.Notes, thinned.Notes...),
			[]string{fmt.Sprintf("thinned the tree from %d to %d routers; raise cap to keep them all", sum(before), sum(after))})
	}
}

func TestATreeTooLargeToDrawIsRefused(t *testing.T) {
	_, err := must(ParseSource("random-tree,children=1000,depth=50", "")).Load(1)
	fails(t, err, "lower children or depth")
}

func TestRandomKindsFollowTheSeed(t *testing.T) {
	for _, text := range []string{"random-tree,cap=100", "barabasi-albert"} {
		equal(t, text+" is random", must(ParseSource(text, "")).Random(), true)
		equal(t, text, loadWithSeed(text, 1), loadWithSeed(text, 1))
		equal(t, text+" ignores the seed", slices.Equal(loadWithSeed(text, 1).Links, loadWithSeed(text, 2).Links), false)
	}
}
