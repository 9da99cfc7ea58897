package generate

import (
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	register(spec.Info{
		Name:    "ring",
		Summary: "A cycle of routers, with a consumer on each and the producer on the first",
		Params:  []spec.Param{spec.Int("routers", 8, 3, netlist.MaxNodes/2-1, "routers in the cycle")},
	}, func(g *builder, v spec.Values) {
		routers := v.Int("routers")
		for i := range routers {
			g.addLink(g.addRouter(0), (i+1)%routers)
		}
	})
}
