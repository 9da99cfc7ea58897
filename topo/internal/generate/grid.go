package generate

import (
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	register(spec.Info{
		Name:    "grid",
		Summary: "A rectangular mesh of routers, with a consumer on each and the producer in the first corner",
		Params: []spec.Param{
			spec.Int("rows", 4, 1, netlist.MaxNodes, "routers in a column"),
			spec.Int("columns", 4, 1, netlist.MaxNodes, "routers in a row"),
		},
		Check: func(v spec.Values) error {
			routers := float64(v.Int("rows")) * float64(v.Int("columns"))
			return netlist.CheckSize(2*routers+1, 3*routers, "lower rows or columns")
		},
	}, grid)
}

// grid numbers its routers row by row.
func grid(g *builder, v spec.Values) {
	columns := v.Int("columns")
	for range v.Int("rows") * columns {
		router := g.addRouter(0)
		if router%columns > 0 {
			g.addLink(router-1, router)
		}
		if router >= columns {
			g.addLink(router-columns, router)
		}
	}
	g.addHosts(netlist.Producer, "p", []int{0})
}
