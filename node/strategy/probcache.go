package strategy

import (
	"math"

	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	params := []policy.Param{
		policy.Float("tw", 10, 0.001, math.Inf(1), "the target time window; a higher value gives fewer copies"),
		policy.OneOf("sizes", []string{"equal", "edge"}, "what routers assume of the caches: equal, or growing towards the edge"),
	}
	build := func(plus bool) func(*Router, policy.Values) Strategy {
		return func(r *Router, v policy.Values) Strategy {
			return probCache{router: r, tw: v.Float("tw"), edge: v.Text("sizes") == "edge", plus: plus}
		}
	}
	Register(policy.Info{
		Name:       "probcache",
		Summary:    "The probability of storing grows with the cache space left on the path, and with x/c",
		Source:     probCachePaper + ", eq. 3",
		Params:     params,
		Categories: categories(implicit | probability | distribution | chunked),
	}, Kind{New: build(false)})
	Register(policy.Info{
		Name:       "probcache-plus",
		Summary:    "Like probcache but with (x/c)^c, which keeps the core's caches for short paths",
		Source:     probCachePaper + ", eq. 4 and 5",
		Params:     params,
		Categories: categories(implicit | probability | distribution | chunked),
	}, Kind{New: build(true)})
}

type probCache struct {
	Base
	router     *Router
	tw         float64
	edge, plus bool
}

func (p probCache) Keep(d *Delivery) bool {
	c, x := float64(d.Path), float64(d.Below)
	timesIn := (c - x + 1) / p.tw
	if p.edge {
		timesIn = (c*c - c - x*x + 3*x - 2) / (2 * p.tw)
	}
	weight := x / c
	if p.plus {
		weight = math.Pow(weight, c)
	}
	return p.router.Rand.Float64() < timesIn*weight
}
