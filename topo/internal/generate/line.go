package generate

import (
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	register(spec.Info{
		Name:    "line",
		Summary: "A chain of routers, with the producer at one end and a consumer at the other",
		Params:  []spec.Param{spec.Int("routers", 5, 1, netlist.MaxNodes-2, "routers in the chain")},
	}, func(g *builder, v spec.Values) { g.addTree(1, v.Int("routers")) })
}
