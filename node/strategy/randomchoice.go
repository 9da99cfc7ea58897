package strategy

import (
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	Register(policy.Info{
		Name:       "random-choice",
		Aliases:    []string{"rdm"},
		Summary:    "One cache on the path, chosen at random, stores the chunk",
		Source:     magicPaper + ", II",
		Categories: categories(implicit | probability),
	}, Kind{Notes: true, New: func(r *Router, _ policy.Values) Strategy { return randomChoice{router: r} }})
}

type randomChoice struct {
	Base
	router *Router
}

func (c randomChoice) Miss(r *Request) { pickAtRandom(c.router, r) }

func (randomChoice) Keep(d *Delivery) bool { return d.Picked() }

// pickAtRandom has the n-th cache take the pick with probability 1/n, which leaves
// every cache passed equally likely to hold it, wherever the request ends. The Note's
// list counts the routers without a cache, once there is one.
func pickAtRandom(router *Router, r *Request) {
	var scratch [1]float64
	cacheless := 0
	if list := r.Note.List.Append(scratch[:0]); len(list) > 0 {
		cacheless = int(list[0])
	}
	if !router.Caches() {
		r.Note.List = ndn.NewList(float64(cacheless + 1))
	} else if router.Rand.IntN(max(r.Hop-cacheless, 1)) == 0 {
		r.Note.Pick = r.Hop
	}
}
