package generate

import (
	"math"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	register(spec.Info{
		Name:    "tree",
		Summary: "A complete tree, with the producer above the root and a consumer below each leaf",
		Params: []spec.Param{
			spec.Int("fanout", 2, 1, netlist.MaxNodes, "children of each inner router"),
			spec.Int("depth", 4, 1, netlist.MaxNodes, "levels of routers, the root included"),
		},
		Check: func(v spec.Values) error {
			fanout, depth := float64(v.Int("fanout")), float64(v.Int("depth"))
			routers, leaves := depth, math.Pow(fanout, depth-1)
			if fanout > 1 {
				routers = (leaves*fanout - 1) / (fanout - 1)
			}
			return netlist.CheckSize(routers+leaves+1, routers+leaves, "lower fanout or depth")
		},
	}, func(g *builder, v spec.Values) { g.addTree(v.Int("fanout"), v.Int("depth")) })
}
