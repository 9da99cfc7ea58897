package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "lced",
		Summary:    "The cache nearest the consumer stores the chunk, and every cache on the path is searched",
		Source:     probCachePaper + ", 5.1",
		Categories: categories(implicit | distribution),
	}, Kind{New: stateless(lced{})})
}

type lced struct{ Base }

func (lced) Keep(d *Delivery) bool { return !d.PassedCache() }
