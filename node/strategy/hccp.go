package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "hccp",
		Summary: "A router h hops from the origin stores the chunk with probability 1/h",
		Source:  hccpPaper + ", 3.2",
		Params:  []spec.Param{spec.OneOf("from", []string{"origin", "serving"}, "the node that hops are counted from")},
	}, kind{class: implicit | redundant | probability | distribution | chunked, build: func(r *Router, v spec.Values) Strategy {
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
