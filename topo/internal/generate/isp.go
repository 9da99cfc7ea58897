package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	registerRandom(spec.Info{
		Name:    "isp",
		Summary: "Points of presence on a map, each a backbone router with access routers; delays follow distance",
		Params: []spec.Param{
			spec.Int("pops", 12, 1, 10_000, "points of presence"),
			spec.Int("access", 3, 1, netlist.MaxNodes, "access routers of each"),
			spec.Int("links", 2, 1, 16, "backbone links from each new one to the nearest earlier ones"),
			spec.Float("span", 3000, 10, 10_000, "km from west to east; the region is half as tall"),
		},
		Check: func(v spec.Values) error {
			nodes := float64(v.Int("pops")) * float64(1+2*v.Int("access"))
			return netlist.CheckSize(nodes+1, nodes+float64(v.Int("pops")*v.Int("links")), "lower pops or access")
		},
	}, isp)
}

// isp numbers the backbone first. Sites are in km east and north of 0°N 0°E,
// where a flat map distorts least.
func isp(g *builder, v spec.Values, rng *rand.Rand) error {
	access, links, span := v.Int("access"), v.Int("links"), v.Float("span")
	sites := make([]complex128, v.Int("pops"))
	for pop := range sites {
		sites[pop] = complex((rng.Float64()-0.5)*span, (rng.Float64()-0.5)*span/2)
		g.addRouterAt(1, sites[pop], fmt.Sprintf("pop%d", pop))
		for _, earlier := range nearest(sites[:pop], sites[pop], links) {
			g.addLink(earlier, pop)
		}
	}
	for pop, site := range sites {
		turn := rng.Float64()
		for i := range access {
			offset := cmplx.Rect(span*(1+rng.Float64())/100, 2*math.Pi*(turn+float64(i)/float64(access)))
			g.addLink(pop, g.addRouterAt(2, site+offset, ""))
		}
	}
	g.addCoreProducers(1)
	return nil
}

// addRouterAt rounds the place to about a metre, which keeps files readable.
func (g *builder) addRouterAt(level int, site complex128, label string) int {
	degrees := func(km float64) float64 { return math.Round(km/netlist.EarthRadius/netlist.Degree*1e5) / 1e5 }
	v := g.addRouter(level)
	g.Nodes[v].Label, g.Nodes[v].Place = label, &netlist.Coordinates{Latitude: degrees(imag(site)), Longitude: degrees(real(site))}
	return v
}

// nearest returns the indices of up to n sites, the nearest first.
func nearest(sites []complex128, to complex128, n int) []int {
	closer := func(a, b int) int { return cmp.Compare(cmplx.Abs(sites[a]-to), cmplx.Abs(sites[b]-to)) }
	var best []int
	for i := range sites {
		if len(best) < n || closer(i, best[n-1]) < 0 {
			at, _ := slices.BinarySearchFunc(best, i, closer)
			best = slices.Insert(best, at, i)[:min(len(best)+1, n)]
		}
	}
	return best
}
