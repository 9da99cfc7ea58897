package strategy

import (
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "optimal",
		Summary:    "The caches start with the fixed contents that give the fewest hops for the known demand and routes",
		Source:     "Ioannidis and Yeh, SIGMETRICS 2016, state the problem; the solver is this project's",
		Categories: []string{spec.Reference},
	}, Kind{New: stateless(optimal{})})
}

// optimal leaves the cache as the run's plan has filled it.
type optimal struct{ Base }

func (optimal) Keep(*Delivery) bool { return false }
