package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "prob",
		Aliases: []string{"fix", "rac"},
		Summary: "Each router on the path stores the chunk with a fixed probability",
		Source:  surveyed(lcdPaper, "4.4"),
		Params:  []spec.Param{spec.Float("p", 0.5, 0, 1, "the probability of storing")},
	}, kind{class: probability, build: func(r *Router, v spec.Values) Strategy { return prob{router: r, p: v.Float("p")} }})
}

type prob struct {
	Base
	router *Router
	p      float64
}

func (p prob) Keep(*Delivery) bool { return p.router.Rand.Float64() < p.p }
