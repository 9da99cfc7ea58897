package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "hccp",
		Summary:    "A router h hops from the origin stores the chunk with probability 1/h",
		Source:     hccpPaper + ", 3.2",
		Params:     []policy.Param{policy.OneOf("from", []string{"origin", "serving"}, "the node that hops are counted from")},
		Categories: categories(implicit | redundant | probability | distribution | chunked),
	}, Kind{New: func(r *Router, v policy.Values) Strategy {
		return hccp{router: r, fromServing: v.Text("from") == "serving"}
	}})
}

type hccp struct {
	Base
	router      *Router
	fromServing bool
}

func (h hccp) Keep(d *Delivery) bool {
	hops := d.Origin
	if h.fromServing {
		hops = d.Below
	}
	return h.router.Rand.Float64()*float64(hops) < 1
}
