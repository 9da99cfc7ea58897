package strategy

import (
	"errors"
	"math"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "cphr",
		Summary: "Hash routing that assigns names to the caches so that paths are as short as possible",
		Source:  surveyed("Wang, Bi, Wu and Vasilakos, IEEE/ACM ToN, 2015", "4.18"),
		Params: []policy.Param{
			policy.Int("partitions", 256, 1, 1<<16, "the minimum number of partitions of each producer's names; a network with many caches gets more"),
			policy.Float("stretch", 0, 0, math.Inf(1), "if it is not 0, leaves out the caches that lengthen the mean path by more than this factor; this project's option"),
		},
		Check: func(v policy.Values) error {
			if stretch := v.Float("stretch"); stretch > 0 && stretch < 1 {
				return errors.New("stretch must be 0, to use every cache, or at least 1")
			}
			return nil
		},
		Categories: categories(explicit | distribution),
	}, Kind{Cooperates: true, Notes: true, Atlas: true, New: func(r *Router, v policy.Values) Strategy {
		owners := r.Atlas.Partition(v.Int("partitions"), v.Float("stretch"))
		return &hashRouting{router: r, owner: func(request *Request) int {
			if request.Producer >= len(owners) {
				return Origin
			}
			parts := owners[request.Producer]
			return parts[uint64(request.Key)%uint64(len(parts))]
		}}
	}})
}
