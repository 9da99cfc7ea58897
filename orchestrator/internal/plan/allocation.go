package plan

import (
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/internal/allocation"
	"github.com/cachenet/cachenet/internal/medians"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/topo"
)

func allocationOf(s *experiment.Settings) allocation.Rule {
	rule, _ := allocation.Parse(s.Cache.Allocation) // it was checked when it was read
	return rule
}

// allocate returns the cache size of each of the routers, which are all that can have one.
func (n *Network) allocate(s *experiment.Settings, routers []int) ([]int, error) {
	weights, err := allocationOf(s).Weights(&allocation.Network{
		Routers: routers, Degree: func(i int) int { return len(n.Ports[i]) }, Depth: n.depth, Betweenness: n.betweenness,
		Medians: func(count int) []int { return n.medians(routers, count) }, Seed: s.Seed,
	})
	if err != nil {
		return nil, s.Blame("cache.allocation", err)
	}
	return apportion(s.Cache.Size.Chunks(&s.Workload)*len(routers), weights), nil
}

// medians returns count of the routers. Every policy and size of a sweep asks for the same ones.
func (n *Network) medians(routers []int, count int) []int {
	if known, ok := n.knownMedians.Load(count); ok {
		return known.([]int)
	}
	nodes := n.routerNodes()
	place := func(i int) (int, bool) { return slices.BinarySearch(nodes, i) }
	links, candidates := make([][]medians.Link, len(nodes)), make([]int, len(routers))
	for k, i := range nodes {
		for _, port := range n.Ports[i] {
			if to, isRouter := place(port.Peer); isRouter {
				links[k] = append(links[k], medians.Link{To: to, Delay: n.Links[port.Link].Shape.Delay})
			}
		}
	}
	for k, i := range routers {
		candidates[k], _ = place(i)
	}
	chosen := medians.Find(links, candidates, count)
	for k := range chosen {
		chosen[k] = nodes[chosen[k]]
	}
	n.knownMedians.Store(count, chosen)
	return chosen
}

// routerNodes returns every router in order, with those that run a command.
func (n *Network) routerNodes() (nodes []int) {
	for i, v := range n.Graph.Nodes {
		if v.Role == topo.Router {
			nodes = append(nodes, i)
		}
	}
	return nodes
}

// apportion splits a total by weight, giving what rounding leaves over to the
// largest remainders. If no weight is positive, all are equal.
func apportion(total int, weights []float64) []int {
	var sum float64
	for _, w := range weights {
		sum += w
	}
	shares, remainders, order := make([]int, len(weights)), make([]float64, len(weights)), make([]int, len(weights))
	left := total
	for i, w := range weights {
		exact := float64(total) / float64(len(weights))
		if sum > 0 {
			exact = float64(total) * w / sum
		}
		shares[i], order[i] = int(exact), i
		remainders[i] = exact - float64(shares[i])
		left -= shares[i]
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for _, i := range order[:min(max(left, 0), len(order))] {
		shares[i]++
	}
	return shares
}
