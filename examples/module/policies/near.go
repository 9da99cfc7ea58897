// Package policies adds a strategy and a replacement policy to cachenet.
package policies

import (
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/strategy"
)

func init() {
	strategy.Register(policy.Info{
		Name:    "near",
		Summary: "The routers near the consumer store the chunk",
		Params:  []policy.Param{policy.Int("hops", 2, 1, 100, "the farthest that a copy is from the consumer")},
	}, strategy.Kind{New: func(r *strategy.Router, v policy.Values) strategy.Strategy {
		return near{router: r, hops: v.Int("hops")}
	}})
}

type near struct {
	strategy.Base
	router *strategy.Router
	hops   int
}

func (n near) Keep(d *strategy.Delivery) bool {
	if d.Hop > n.hops {
		n.router.Count("too_far", 1)
		return false
	}
	return true
}
