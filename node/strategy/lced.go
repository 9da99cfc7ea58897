package strategy

import "github.com/cachenet/cachenet/internal/spec"

func init() {
	registry.Add(spec.Info{
		Name:    "lced",
		Summary: "The cache nearest the consumer stores the chunk, and every cache on the path is searched",
		Source:  probCachePaper + ", 5.1",
	}, kind{class: implicit | distribution, build: stateless(lced{})})
}

type lced struct{ Base }

func (lced) Keep(d *Delivery) bool { return !d.PassedCache() }
