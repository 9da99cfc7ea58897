package plan

import (
	"cmp"
	"slices"
)

// Partition shares the nodes among so many workers, or fewer if there are not enough nodes.
// Each gets about the same load, and few links join different workers.
//
// It cuts a depth-first order of the routes' tree into stretches of equal load, so that
// branches stay whole. Then nodes at the borders move to where most of their links lead.
func (n *Network) Partition(workers int) [][]int {
	loads := n.loads()
	var total float64
	for _, load := range loads {
		total += load
	}
	share := total / float64(workers)
	owners, carried := make([]int, len(loads)), make([]float64, workers)
	var before float64
	for _, i := range n.depthFirst() {
		owners[i] = min(int((before+loads[i]/2)/share), workers-1)
		carried[owners[i]] += loads[i]
		before += loads[i]
	}
	const passes, imbalance = 4, 1.03
	for range passes {
		for i, from := range owners {
			if to := n.bestOwner(i, owners); carried[to]+loads[i] <= imbalance*share {
				owners[i], carried[from], carried[to] = to, carried[from]-loads[i], carried[to]+loads[i]
			}
		}
	}
	parts := make([][]int, workers)
	for i, owner := range owners {
		parts[owner] = append(parts[owner], i)
	}
	return slices.DeleteFunc(parts, func(part []int) bool { return len(part) == 0 })
}

// bestOwner returns the worker that has most of a node's neighbours, its own among equals.
func (n *Network) bestOwner(i int, owners []int) int {
	best, links := owners[i], map[int]int{}
	for _, port := range n.Ports[i] {
		links[owners[port.Peer]]++
	}
	for _, port := range n.Ports[i] {
		if owner := owners[port.Peer]; links[owner] > links[best] {
			best = owner
		}
	}
	return best
}

// loads returns in proportion how many frames each node handles, if no cache ever hits.
func (n *Network) loads() []float64 {
	loads, flows := make([]float64, len(n.Ports)), make([]float64, len(n.Ports))
	order := make([]int, len(n.Ports))
	for i := range order {
		order[i], loads[i] = i, 0.01 // an idle node still costs a little
	}
	for p, producer := range n.Producers {
		clear(flows)
		for _, i := range n.Consumers {
			flows[i] = 1 / float64(len(n.Producers))
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(n.routes[b][p].Hops, n.routes[a][p].Hops) })
		for _, i := range order {
			if face := n.routes[i][p].Face; face >= 0 && i != producer {
				next := n.Ports[i][face].Peer
				flows[next], loads[i], loads[next] = flows[next]+flows[i], loads[i]+flows[i], loads[next]+flows[i]
			}
		}
	}
	return loads
}

// depthFirst orders the nodes along the tree of routes to the first producer.
func (n *Network) depthFirst() (order []int) {
	children := make([][]int, len(n.Ports))
	var stack []int
	for i, routes := range n.routes {
		if face := routes[0].Face; face < 0 || i == n.Producers[0] {
			stack = append(stack, i)
		} else {
			parent := n.Ports[i][face].Peer
			children[parent] = append(children[parent], i)
		}
	}
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		order, stack = append(order, i), append(stack[:len(stack)-1], children[i]...)
	}
	return order
}
