package topo

import (
	"math"
	"slices"
)

// Costs returns what each node's route costs, given the result of To. The costs are in a
// unit of the Routing's own, and infinite without a path.
func (r *Routing) Costs(routes []Route) []float64 {
	costs := slices.Repeat([]float64{math.Inf(1)}, len(routes))
	var cost func(v int) float64
	cost = func(v int) float64 {
		if route := routes[v]; route.Hops == 0 {
			costs[v] = 0
		} else if route.Hops > 0 && math.IsInf(costs[v], 1) {
			port := r.ports[v][route.Face]
			costs[v] = r.costs[port.Link] + cost(port.Peer)
		}
		return costs[v]
	}
	for v := range routes {
		cost(v)
	}
	return costs
}
