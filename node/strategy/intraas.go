package strategy

import (
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy/internal/directory"
)

func init() {
	Register(policy.Info{
		Name:    "intra-as",
		Summary: "Neighbours exchange lists of their contents, serve each other, and remove duplicate copies",
		Source:  surveyed("Wang, Zhang and Bensaou, ICN 2013", "4.14"),
		Params: directoryParams(100*time.Millisecond, policy.OneOf("redundant", []string{"remove", "refuse"},
			"for a chunk that a neighbour holds: remove stores it and later deletes one copy; refuse, this project's rule, does not store it")),
		Categories: categories(explicit | redundant | distribution | chunked),
	}, Kind{Cooperates: true, New: func(r *Router, v policy.Values) Strategy {
		s := &intraAS{informed: newInformed(r, v, 1), refuses: v.Text("redundant") == "refuse"}
		s.nearby.Changed = s.review
		return s
	}})
}

// intraAS stores everything. Once a period it removes the copies that a neighbour with
// more links also holds, or among equals one with a lower ID. That order is this project's.
type intraAS struct {
	informed
	refuses bool
	recent  []store.Key // the residents that may have become redundant in this period
}

// Miss asks a neighbour even if the origin is as near, since this router may have
// given up its own copy for that one.
func (s *intraAS) Miss(r *Request) {
	for _, h := range s.nearby.Holders(r.Key) {
		if !r.Arrived && h.Face != r.Face && (!s.refuses || h.Hops < r.Origin) {
			r.Target = h.ID
			return
		}
	}
}

func (s *intraAS) Keep(d *Delivery) bool {
	return !s.refuses || (d.Target == Origin && s.nearby.Holders(d.Key) == nil)
}

func (s *intraAS) Stored(d *Delivery) {
	s.informed.Stored(d)
	s.review(d.Key)
}

func (s *intraAS) review(key store.Key) {
	if !s.refuses && s.router.Cache.Peek(key) != nil {
		s.recent = append(s.recent, key)
	}
}

// Tick removes before it announces, so that no neighbour counts on a copy that is going.
func (s *intraAS) Tick(now time.Duration) {
	for _, key := range s.recent {
		if s.router.Cache.Peek(key) != nil && slices.ContainsFunc(s.nearby.Holders(key), s.yieldsTo) {
			s.router.Cache.Drop(key)
			s.nearby.Announce(key, false)
		}
	}
	s.recent = s.recent[:0]
	s.informed.Tick(now)
}

func (s *intraAS) yieldsTo(h directory.Holder) bool {
	links := len(s.router.Faces)
	return h.Rank > links || (h.Rank == links && h.ID < s.router.ID)
}
