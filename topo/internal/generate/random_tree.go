package generate

import (
	"fmt"
	"math/rand/v2"
	"sort"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	registerRandom(spec.Info{
		Name:    "random-tree",
		Summary: "MAGIC's tree of random fanout, with the producer above the root and a consumer below each leaf",
		Params: []spec.Param{
			spec.Int("children", 5, 1, netlist.MaxNodes, "most children of a router; each number from 0 is equally likely"),
			spec.Int("depth", 8, 1, netlist.MaxNodes, "levels of routers, the root included"),
			spec.Int("cap", 5000, 1, netlist.MaxNodes/2, "most routers; a larger tree has every level thinned by the same factor"),
		},
		Check: func(v spec.Values) error {
			if v.Int("cap") < v.Int("depth") {
				return fmt.Errorf("%d levels do not fit in %s; raise cap or lower depth", v.Int("depth"), words.Count(v.Int("cap"), "router"))
			}
			return nil
		},
	}, randomTree)
}

// randomTree numbers its routers level by level, from the root.
func randomTree(g *builder, v spec.Values, rng *rand.Rand) error {
	children, limit := v.Int("children"), v.Int("cap")
	levels, drawn := drawLevels(children, v.Int("depth"), rng)
	if drawn > netlist.MaxNodes {
		return fmt.Errorf("the tree would have over %d million routers before it is thinned; lower children or depth", netlist.MaxNodes/1_000_000)
	}
	if drawn > limit {
		thin(levels, scaledWidths(levels, drawn, limit), children, rng)
	}
	parent := g.addRouter(1)
	for _, level := range levels {
		for _, n := range level {
			g.addChildren(parent, n)
			parent++
		}
	}
	if drawn > limit {
		g.Notes = []string{fmt.Sprintf("thinned the tree from %d to %d routers; raise cap to keep them all", drawn, len(g.Nodes))}
	}
	return nil
}

// drawLevels returns how many children each router of each level has, and the
// number of routers. It stops as soon as that passes netlist.MaxNodes.
func drawLevels(children, depth int, rng *rand.Rand) (levels [][]int, routers int) {
	for width := 1; len(levels) < depth; {
		if routers += width; routers > netlist.MaxNodes {
			break
		}
		level := make([]int, width)
		levels = append(levels, level)
		// A level without children would end the tree early, so it draws again.
		for width = 0; width == 0 && len(levels) < depth; width = sum(level) {
			for i := range level {
				level[i] = rng.IntN(children + 1)
			}
		}
	}
	return levels, routers
}

// scaledWidths scales every level by the largest factor that fits the limit.
// Rounding up leaves no level empty, and none too wide for the one above it.
func scaledWidths(levels [][]int, routers, limit int) []int {
	scaled := func(share int) []int {
		widths := make([]int, len(levels))
		for i, level := range levels {
			widths[i] = int((int64(len(level))*int64(share)-1)/int64(routers)) + 1
		}
		return widths
	}
	return scaled(sort.Search(routers, func(share int) bool { return sum(scaled(share+1)) > limit }))
}

// thin cuts the levels to the given widths. A level's routers were drawn alike,
// so its first ones are a fair sample. Their children miss the next width only
// by randomness and rounding, which random routers make up for, a child at a time.
func thin(levels [][]int, widths []int, children int, rng *rand.Rand) {
	for i, width := range widths {
		levels[i] = levels[i][:width]
	}
	for i, level := range levels[:len(levels)-1] {
		for missing := widths[i+1] - sum(level); missing != 0; {
			step, v := max(-1, min(1, missing)), rng.IntN(len(level))
			if n := level[v] + step; 0 <= n && n <= children {
				level[v], missing = n, missing-step
			}
		}
	}
}

func sum(numbers []int) (total int) {
	for _, n := range numbers {
		total += n
	}
	return total
}
