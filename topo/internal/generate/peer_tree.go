package generate

import (
	"math"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	register(spec.Info{
		Name:    "peer-tree",
		Summary: "HCCP's complete tree, whose leaves are hosts that both ask and serve",
		Params: []spec.Param{
			spec.Int("fanout", 2, 2, netlist.MaxNodes, "children of each router; those of the last level are hosts"),
			spec.Int("depth", 7, 1, netlist.MaxNodes, "levels of routers, the root included"),
		},
		Check: func(v spec.Values) error {
			fanout, depth := float64(v.Int("fanout")), float64(v.Int("depth"))
			nodes := (math.Pow(fanout, depth+1) - 1) / (fanout - 1)
			return netlist.CheckSize(nodes, nodes-1, "lower fanout or depth")
		},
	}, func(g *builder, v spec.Values) {
		g.addTree(v.Int("fanout"), v.Int("depth"))
		g.addPeers(v.Int("fanout"))
	})
}
