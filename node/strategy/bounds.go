package strategy

import (
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/internal/bounds"
	"github.com/cachenet/cachenet/node/policy"
)

// Scale is the size of a run, from which the default bounds follow.
type Scale struct {
	Routers int
	Room    int     // the summed size of all caches
	Rate    float64 // the chunks that all consumers ask for in a second
	Depth   int     // the most hops from a router to a producer
}

// bound is a limit that is this project's and not the strategy's own. Declare it with
// spec.Bound, get it from Router.bound, and call reached whenever it changes what the
// strategy does: the run's results then name the parameter to raise.
type bound struct {
	limit   int
	reached func()
}

// bound returns the limit that a parameter sets. auto is its default, which must grow
// with the caches or the demand, and not with the catalog.
func (r *Router) bound(v policy.Values, name string, auto int) bound {
	limit := v.Bound(name, auto)
	return bound{limit, func() {
		if r.Reached != nil {
			r.Reached(name, limit)
		}
	}}
}

// entriesParam bounds a strategy's table of something.
func entriesParam(of string) policy.Param {
	return spec.Bound("entries", "how many "+of+" a router remembers; this project's bound")
}

// The router enforces these two, for any strategy. One that may reach them declares them.
var (
	stepsParam   = spec.Bound("steps", "how often a request may be sent on to another router; this project's bound")
	cascadeParam = spec.Bound("cascade", "how many pushes may follow from one eviction; this project's bound")
)

// entries bounds a table of chunks that were asked for.
func (r *Router) entries(v policy.Values) bound {
	return r.bound(v, "entries", bounds.Table(r.Cache.Cap(), r.Scale.Rate))
}

// copies bounds a table of what other caches hold, with as much again for stale entries.
func (r *Router) copies(v policy.Values) bound {
	return r.bound(v, "entries", max(r.entries(v).limit, 2*r.Scale.Room))
}
