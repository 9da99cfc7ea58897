package topo

import (
	"fmt"
	"slices"
	"testing"
)

// With m links a router, a share 2m(m+1) / (k(k+1)(k+2)) has degree k.
func TestBarabasiAlbertDegrees(t *testing.T) {
	const routers = 20000
	for m := 1; m <= 3; m++ {
		g := load(fmt.Sprintf("barabasi-albert,routers=%d,links=%d", routers, m))
		g.simplifyLinks()
		equal(t, "loops and parallel links", g.Notes, nil)
		counts := map[int]int{}
		for _, degree := range g.routerDegrees()[:routers] {
			counts[degree]++
		}
		for k := m; k <= 12; k++ {
			likely(t, fmt.Sprintf("m = %d, degree %d", m, k), counts[k], routers, float64(2*m*(m+1))/float64(k*(k+1)*(k+2)))
		}
	}
}

func TestBarabasiAlbertHasItsProducersInTheCore(t *testing.T) {
	for seed := range 20 {
		g := withOwnHosts(loadWithSeed("barabasi-albert", seed))
		degrees, ports := g.routerDegrees(), g.Ports()
		producers := g.where(g.produces)
		first, second := ports[producers[0]][0].Peer, ports[producers[1]][0].Peer
		equal(t, "same router", first == second, false)
		equal(t, "degrees", []int{degrees[second], degrees[first]}, slices.Sorted(slices.Values(degrees))[len(degrees)-2:])
	}
}
