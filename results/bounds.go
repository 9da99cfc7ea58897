package results

import (
	"cmp"
	"slices"

	"github.com/cachenet/cachenet/results/internal/ranking"
)

// Bound is a limit on a policy's tables or work that some routers reached.
type Bound = ranking.Bound

// Bounds returns the limits that the routers reached, in the warm-up or after it.
func (o *Observation) Bounds() []Bound {
	all := []Bound{}
	for i := range o.Nodes {
		if o.Nodes[i].Router == nil {
			continue
		}
		for _, b := range o.Nodes[i].Router.Bounds {
			at := slices.IndexFunc(all, func(a Bound) bool { return a.Policy == b.Policy && a.Parameter == b.Name })
			if at < 0 {
				at, all = len(all), append(all, Bound{Policy: b.Policy, Parameter: b.Name, Fixed: b.Fixed})
			}
			all[at].Limit = max(all[at].Limit, b.Limit)
			all[at].Routers++
		}
	}
	slices.SortFunc(all, func(a, b Bound) int {
		return cmp.Or(cmp.Compare(a.Policy, b.Policy), cmp.Compare(a.Parameter, b.Parameter))
	})
	return all
}
