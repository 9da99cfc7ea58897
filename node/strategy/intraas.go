package strategy

import (
	"time"

	"github.com/cachenet/cachenet/internal/spec"
)

func init() {
	registry.Add(spec.Info{
		Name:    "intra-as",
		Summary: "Routers send their neighbours summaries, ask a neighbour that has a chunk, and store what none has",
		Source:  surveyed("Wang, Zhang and Bensaou, ICN 2013", "4.14"),
		Params:  directoryParams(100 * time.Millisecond),
	}, kind{class: explicit | redundant | distribution | chunked, cooperates: true, build: func(r *Router, v spec.Values) Strategy {
		return &intraAS{newInformed(r, v, 1)}
	}})
}

type intraAS struct{ informed }

func (s *intraAS) Miss(r *Request) {
	if h, ok := s.nearest(r); ok && !r.Arrived {
		r.Target = h.ID
	}
}

// Keep avoids a second copy next door. The survey names that aim, not the rule.
func (s *intraAS) Keep(d *Delivery) bool { return d.Target == Origin && s.nearby.Holders(d.Key) == nil }
