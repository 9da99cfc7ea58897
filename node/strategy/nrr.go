package strategy

import (
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

func init() {
	Register(policy.Info{
		Name:       "nrr",
		Summary:    "Ideal nearest-replica routing, in the simulator: a request goes straight to the nearest copy, which it knows at no cost",
		Source:     "Fayazbakhsh et al., SIGCOMM 2013, and " + nrrPaper + "; as in Icarus",
		Params:     []policy.Param{keepParam, tieParam},
		Categories: []string{spec.Reference},
	}, Kind{Cooperates: true, Atlas: true, New: func(r *Router, v policy.Values) Strategy {
		r.Atlas.Replicas.Join(r.ID, func(key uint64) bool { return r.Has(store.Key(key)) })
		return &nrr{newNearestCopy(v), r}
	}})
}

type nrr struct {
	nearestCopy
	router *Router
}

func (n *nrr) Miss(r *Request) {
	if r.Hop == 1 {
		r.Target = n.router.Atlas.Replicas.Nearest(n.router.ID, r.Producer, uint64(r.Key), n.cacheWinsTie)
	}
}
