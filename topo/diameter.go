package topo

import (
	"math"
	"slices"
)

// diameter bounds the longest distance in a connected graph, with at most the
// given number of searches. The bounds meet after one for each node at worst,
// and after a handful on most networks.
//
// A search from v bounds every node's eccentricity e(w) by the triangle
// inequality: max(d, e(v)-d) <= e(w) <= e(v)+d, where d is their distance.
// Searches alternate between the likeliest rim and the likeliest centre.
func diameter(ports [][]Port, searches int) (low, high int) {
	least, most := make([]int, len(ports)), slices.Repeat([]int{math.MaxInt}, len(ports))
	next := 0
	for search := range searches {
		hops := slices.Repeat([]int{-1}, len(ports))
		breadthFirst(ports, next, hops)
		eccentricity := slices.Max(hops)
		for w, d := range hops {
			least[w], most[w] = max(least[w], d, eccentricity-d), min(most[w], eccentricity+d)
		}
		if low, high = max(low, eccentricity), slices.Max(most); low == high {
			break
		}
		next = slices.Index(most, high)
		for w := 0; search%2 == 1 && w < len(ports); w++ {
			if least[w] < most[w] && (least[w] < least[next] || least[w] == least[next] && len(ports[w]) > len(ports[next])) {
				next = w
			}
		}
	}
	return low, high
}
