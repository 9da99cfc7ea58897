package strategy

import "github.com/cachenet/cachenet/node/policy"

func init() {
	Register(policy.Info{
		Name:       "betweenness",
		Aliases:    []string{"cbc", "ta", "cl4m"},
		Summary:    "The router on the path with the highest betweenness centrality stores the chunk",
		Source:     surveyed("Chai et al., Computer Communications, 2013", "4.15"),
		Categories: categories(implicit | distribution),
	}, Kind{Notes: true, Betweenness: true, New: func(r *Router, _ policy.Values) Strategy {
		return betweenness{router: r}
	}})
}

type betweenness struct {
	Base
	router *Router
}

// Miss outbids only a lower centrality, so ties go nearest the consumer.
func (b betweenness) Miss(r *Request) {
	if b.router.Caches() && (r.Note.Pick == 0 || b.router.Betweenness > r.Note.Score) {
		r.Note.Pick, r.Note.Score = r.Hop, b.router.Betweenness
	}
}

func (betweenness) Keep(d *Delivery) bool { return d.Picked() }
