package strategy

import (
	"math"

	"github.com/cachenet/cachenet/internal/spec"
)

func init() {
	registry.Add(spec.Info{
		Name:    "cphr",
		Summary: "Hash routing in which each producer's partitions go to routers that lengthen paths little",
		Source:  surveyed("Wang, Bi, Wu and Vasilakos, IEEE/ACM ToN, 2015", "4.18"),
		Params: []spec.Param{
			spec.Int("partitions", 256, 1, 1<<16, "the parts that each producer's names are hashed into"),
			spec.Float("stretch", 1.4, 1, math.Inf(1), "how much longer than the direct path the mean path through an owner may be; this project's value"),
		},
	}, kind{class: explicit | distribution, cooperates: true, notes: true, atlas: true, build: func(r *Router, v spec.Values) Strategy {
		owners := partition(r, v.Int("partitions"), v.Float("stretch"))
		return &hashRouting{router: r, owner: func(request *Request) int {
			if request.Producer >= len(owners) {
				return Origin
			}
			parts := owners[request.Producer]
			return parts[uint64(request.Key)%uint64(len(parts))]
		}}
	}})
}

// partition returns the owners by producer and part. Each part goes to the router
// within the stretch that would then have the fewest for its size. Every router
// works out the same from the atlas. The rule is this project's.
func partition(r *Router, parts int, stretch float64) [][]int {
	sites := r.Atlas.Sites
	owners, eligible := make([][]int, len(sites[0].Origins)), make([][]int, len(sites[0].Origins))
	for p := range owners {
		direct := r.Atlas.MeanOriginHops(p)
		for i, s := range sites {
			if s.CacheSize > 0 && s.Origins[p] > 0 && s.ConsumerHops+float64(s.Origins[p]) <= stretch*direct+1e-9 {
				eligible[p] = append(eligible[p], i)
			}
		}
	}
	load := make([]float64, len(sites))
	for range parts {
		for p := range owners {
			owner, least := Origin, math.Inf(1)
			for _, i := range eligible[p] {
				if l := (load[i] + 1) / float64(sites[i].CacheSize); l < least {
					owner, least = i+1, l
				}
			}
			if owners[p] = append(owners[p], owner); owner != Origin {
				load[owner-1]++
			}
		}
	}
	return owners
}
