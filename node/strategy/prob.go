package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "prob",
		Aliases:    []string{"fix", "rac"},
		Summary:    "Each router on the path stores the chunk with a fixed probability",
		Source:     surveyed(lcdPaper, "4.4"),
		Params:     []policy.Param{policy.Float("p", 0.5, 0, 1, "the probability of storing")},
		Categories: categories(probability),
	}, Kind{New: func(r *Router, v policy.Values) Strategy { return prob{router: r, p: v.Float("p")} }})
}

type prob struct {
	Base
	router *Router
	p      float64
}

func (p prob) Keep(*Delivery) bool { return p.router.Rand.Float64() < p.p }
