package generate

import (
	"errors"
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() {
	registerRandom(spec.Info{
		Name:    "barabasi-albert",
		Summary: "A scale-free network, with producers on the two best-connected routers and a consumer on every router",
		Source:  "Barabási and Albert, Science 286(5439), 1999",
		Params: []spec.Param{
			spec.Int("routers", 200, 2, netlist.MaxNodes, "routers in the network"),
			spec.Int("links", 2, 1, netlist.MaxNodes, "links from each new router to earlier ones"),
		},
		Check: func(v spec.Values) error {
			routers, links := float64(v.Int("routers")), float64(v.Int("links"))
			if links >= routers {
				return errors.New("needs more routers than links; raise routers or lower links")
			}
			return netlist.CheckSize(2*routers+2, links*(routers-(links+1)/2)+routers+2, "lower routers or links")
		},
	}, barabasiAlbert)
}

// barabasiAlbert starts from a clique of links+1 routers. Each further router
// links to that many different earlier ones, drawn in proportion to their degree.
func barabasiAlbert(g *builder, v spec.Values, rng *rand.Rand) error {
	routers, links := v.Int("routers"), v.Int("links")
	for range links + 1 {
		for earlier := range g.addRouter(0) {
			g.addLink(earlier, len(g.Nodes)-1)
		}
	}
	chosenBy := make([]int, routers)
	for len(g.Nodes) < routers {
		router, before := g.addRouter(0), len(g.Links)
		for len(g.Links) < before+links {
			// A router is at as many ends of links as its degree.
			l := g.Links[rng.IntN(before)]
			if peer := [2]int{l.A, l.B}[rng.IntN(2)]; chosenBy[peer] != router {
				chosenBy[peer] = router
				g.addLink(peer, router)
			}
		}
	}
	g.addCoreProducers(2)
	return nil
}
