package topo

import (
	"fmt"
	"testing"
)

// When each host sends one packet to every other, an even spread gives all the
// links of a tier the same load each way: one for each host beyond that tier.
func TestFatTreeLoadsItsLinksEvenly(t *testing.T) {
	for _, k := range []int{2, 4, 6, 8} {
		g := withOwnHosts(load(fmt.Sprint("fat-tree,k=", k)))
		hosts, ports, routing := g.where(g.isHost), g.Ports(), g.Routing(ByHops)
		packets := map[[2]int]int{}
		for _, dst := range hosts {
			routes := routing.To(dst)
			for _, v := range hosts {
				for v != dst {
					next := ports[v][routes[v].Face].Peer
					packets[[2]int{v, next}]++
					v = next
				}
			}
		}
		all := k * k * k / 4
		byUpperLevel := map[int]int{1: all - k*k/4, 2: all - k/2, 3: all - 1}
		for _, l := range g.Links {
			want := byUpperLevel[g.Nodes[l.A].Level]
			equal(t, fmt.Sprintf("k = %d, link %d-%d", k, l.A, l.B), [2]int{packets[[2]int{l.A, l.B}], packets[[2]int{l.B, l.A}]}, [2]int{want, want})
		}
		for _, v := range g.routers() {
			equal(t, "ports of a switch", len(ports[v]), k)
		}
	}
}

func TestFatTreeKeepsItsSpreadInGraphML(t *testing.T) {
	g := withOwnHosts(load("fat-tree"))
	equal(t, "read back", must(parseFile("net", []byte(written(g, "graphml")), defaultOptions)), g)
}

func TestSpreadRoutesAreShortestAndAvoidHosts(t *testing.T) {
	for i := range 200 {
		g := randomGraph(i)
		dst, ports := i%len(g.Nodes), g.Ports()
		lowest := g.Routing(ByWeight).To(dst)
		for _, v := range g.routers() {
			g.Nodes[v].Spread = 1
		}
		walk := func(routes []Route, v int) (cost float64, hops, hosts int) {
			for ; routes[v].Face >= 0; hops++ {
				port := ports[v][routes[v].Face]
				if cost, v = cost+*g.Links[port.Link].Weight, port.Peer; g.isHost(v) {
					hosts++
				}
			}
			return cost, hops, hosts
		}
		spread := g.Routing(ByWeight).To(dst)
		for v := range g.Nodes {
			equal(t, fmt.Sprintf("graph %d, node %d", i, v), fmt.Sprint(walk(spread, v)), fmt.Sprint(walk(lowest, v)))
		}
	}
}
