package topo

import "slices"

// subgraph returns a copy of g with only the nodes that pass the test, and the
// index that each node of g has there, or -1.
func (g *Graph) subgraph(keep func(v int) bool) (*Graph, []int) {
	sub := &Graph{Notes: slices.Clone(g.Notes)}
	index := slices.Repeat([]int{-1}, len(g.Nodes))
	for _, v := range g.where(keep) {
		index[v] = len(sub.Nodes)
		sub.Nodes = append(sub.Nodes, g.Nodes[v])
	}
	for _, l := range g.Links {
		if l.A, l.B = index[l.A], index[l.B]; l.A >= 0 && l.B >= 0 {
			sub.Links = append(sub.Links, l)
		}
	}
	return sub, index
}

// components numbers the connected components of a graph in the order of their
// first nodes. It returns each node's component and each component's size.
func components(ports [][]Port) (component, sizes []int) {
	component, hops := make([]int, len(ports)), slices.Repeat([]int{-1}, len(ports))
	for first := range ports {
		if hops[first] < 0 {
			members := breadthFirst(ports, first, hops)
			for _, v := range members {
				component[v] = len(sizes)
			}
			sizes = append(sizes, len(members))
		}
	}
	return component, sizes
}

// breadthFirst returns the nodes that first can reach, and sets their distances
// from it in hops, which must be -1 before.
func breadthFirst(ports [][]Port, first int, hops []int) []int {
	hops[first] = 0
	queue := []int{first}
	for i := 0; i < len(queue); i++ {
		for _, p := range ports[queue[i]] {
			if hops[p.Peer] < 0 {
				hops[p.Peer], queue = hops[queue[i]]+1, append(queue, p.Peer)
			}
		}
	}
	return queue
}
