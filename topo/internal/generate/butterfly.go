package generate

import (
	"math"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	register(spec.Info{
		Name:    "butterfly",
		Summary: "A k-ary n-fly, with consumers on the first stage and producers on the last",
		Params: []spec.Param{
			spec.Int("k", 2, 2, netlist.MaxNodes, "links from a router to the next stage"),
			spec.Int("stages", 4, 1, netlist.MaxNodes, "stages, each of k^(stages-1) routers"),
		},
		Check: func(v spec.Values) error {
			k, stages := float64(v.Int("k")), float64(v.Int("stages"))
			rows := math.Pow(k, stages-1)
			return netlist.CheckSize(rows*(stages+2), rows*(k*(stages-1)+2), "lower k or stages")
		},
	}, butterfly)
}

// butterfly numbers its routers stage by stage, from the consumers' side. With
// rows written in base k, the links after stage s change only the s-th digit
// from the left, so one forward path joins any first router to any last one.
func butterfly(g *builder, v spec.Values) {
	k, stages, rows := v.Int("k"), v.Int("stages"), 1
	for range stages - 1 {
		rows *= k
	}
	for i := range stages * rows {
		g.addRouter(stages - i/rows)
	}
	for stage, place := 0, rows/k; stage < stages-1; stage, place = stage+1, place/k {
		for row := range rows {
			cleared := row - row/place%k*place
			for digit := range k {
				g.addLink(stage*rows+row, (stage+1)*rows+cleared+digit*place)
			}
		}
	}
}
