package strategy

import (
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:    "app",
		Summary: "Each priority layer has a probability of being stored; misses raise it and hits lower it",
		Source:  surveyed("Sirichotedumrong et al., Engineering Journal, 2017", "4.22"),
		Params: []policy.Param{
			policy.Float("add", 0.01, 0, 1, "a miss raises the probability by this times the layer's priority; this project's value"),
			policy.Float("multiply", 0.9, 0, 1, "a hit multiplies the probability by this times the layer's priority; this project's value"),
		},
		Categories: categories(probability | chunked),
	}, Kind{New: func(r *Router, v policy.Values) Strategy {
		a := &app{router: r, add: v.Float("add"), multiply: v.Float("multiply")}
		for range r.Layers {
			a.probability = append(a.probability, 1)
		}
		return a
	}})
}

// priorities is the survey's table 1. Further layers have the last.
var priorities = []float64{1, 0.3, 0.2, 0.1}

type app struct {
	Base
	router        *Router
	add, multiply float64
	probability   []float64 // by layer
}

// layer splits an object into equal parts or, if it has too few chunks, gives it a
// layer by its rank.
func (a *app) layer(r *Request) (probability *float64, priority float64) {
	n := len(a.probability)
	i := int(r.Object % uint64(n))
	if a.router.Chunks >= n {
		i = min(r.Segment*n/a.router.Chunks, n-1)
	}
	return &a.probability[i], priorities[min(i, len(priorities)-1)]
}

func (a *app) Hit(r *Request) {
	probability, priority := a.layer(r)
	*probability *= a.multiply * priority
}

func (a *app) Miss(r *Request) {
	probability, priority := a.layer(r)
	*probability = min(*probability+a.add*priority, 1)
}

func (a *app) Keep(d *Delivery) bool {
	probability, _ := a.layer(&d.Request)
	return a.router.Rand.Float64() < *probability
}
