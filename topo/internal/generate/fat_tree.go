package generate

import (
	"fmt"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	register(spec.Info{
		Name:    "fat-tree",
		Summary: "A data centre's three tiers of switches, above hosts that both ask and serve",
		Params:  []spec.Param{spec.Int("k", 4, 2, netlist.MaxNodes, "ports of a switch, and pods; an even number")},
		Check: func(v spec.Values) error {
			if k := v.Int("k"); k%2 != 0 {
				return fmt.Errorf("k is %d, but half of a switch's ports lead up; make it even", k)
			}
			k := float64(v.Int("k"))
			return netlist.CheckSize(k*k*(k+5)/4, 3*k*k*k/4, "lower k")
		},
	}, fatTree)
}

// fatTree numbers its switches tier by tier from the core, and pod by pod.
//
// With a destination's index written in base k/2, an edge switch goes up by the
// last digit and an aggregation switch by the one before. Each core switch thus
// carries the traffic to k hosts.
func fatTree(g *builder, v spec.Values) {
	k, half := v.Int("k"), v.Int("k")/2
	addTier := func(level, switches, spread int) (first int) {
		for range switches {
			router := g.addRouter(level)
			g.Nodes[router].Spread = spread
		}
		return len(g.Nodes) - switches
	}
	core, aggregation, edge := addTier(1, half*half, 1), addTier(2, k*half, half), addTier(3, k*half, 1)
	for i := range k * half {
		pod, position := i/half, i%half
		for port := range half {
			g.addLink(core+position*half+port, aggregation+i)
			g.addLink(aggregation+i, edge+pod*half+port)
		}
	}
	g.addPeers(half)
}
