package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "modulo",
		Summary:    "Every k-th router below the serving node stores the chunk",
		Source:     "Bhattacharjee, Calvert and Zegura, INFOCOM 1998; read in " + probCachePaper + ", 5.1",
		Params:     []policy.Param{policy.Int("k", 2, 1, 1000, "the number of hops between copies")},
		Categories: categories(implicit | redundant | distribution),
	}, Kind{New: func(_ *Router, v policy.Values) Strategy { return modulo{k: v.Int("k")} }})
}

type modulo struct {
	Base
	k int
}

func (m modulo) Keep(d *Delivery) bool { return d.Below%m.k == 0 }
