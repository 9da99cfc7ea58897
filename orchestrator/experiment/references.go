package experiment

import (
	"errors"
	"slices"

	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/topo"
)

// SeesReplicas reports whether a strategy, which may be nil, looks into other routers' caches.
func SeesReplicas(c *strategy.Choice) bool { return c != nil && c.Name() == "nrr" }

// Foresees reports whether a replacement policy, which may be nil, reads the trace ahead.
func Foresees(r *store.Replacement) bool { return r != nil && r.Info().Name == "belady" }

func (s *Settings) anyPolicy(is func(Policy) bool) bool {
	return is(s.Cache.Policy) || slices.ContainsFunc(s.Cache.Nodes, func(o NodeOverride) bool { return is(o.Policy) })
}

// HasReference reports whether any router's policy knows what no real one could.
func (s *Settings) HasReference() bool {
	return s.anyPolicy(func(p Policy) bool {
		return p.Strategy != nil && p.Strategy.Info().IsReference() || p.Replacement != nil && p.Replacement.Info().IsReference()
	})
}

// checkReferences refuses the simulator's own references where they would not be what they claim.
func (s *Settings) checkReferences() error {
	fails := slices.ContainsFunc(s.Events, func(e Event) bool { return e.Do == "down" || e.Do == "kill" })
	if s.anyPolicy(func(p Policy) bool { return SeesReplicas(p.Strategy) }) {
		switch {
		case s.Backend != "sim":
			return s.Blame("cache.strategy", errors.New("nrr looks into every cache at once, which only the simulator can; use --backend sim, or flood, its real counterpart"))
		case fails || s.Routing == topo.ByDelay && slices.ContainsFunc(s.Events, func(e Event) bool { return e.Delay != nil }):
			return s.Blame("cache.strategy", errors.New("nrr keeps the distances of the start, so it would not be ideal after events that change the routes; remove those, or use flood"))
		}
	}
	if s.anyPolicy(func(p Policy) bool { return Foresees(p.Replacement) }) {
		switch {
		case s.Workload.Trace == nil:
			return s.Blame("cache.replacement", errors.New("belady reads the requests ahead, from a trace; give workload.trace"))
		case s.Backend != "sim":
			return s.Blame("cache.replacement", errors.New("belady knows the requests to come, which only the simulator can; use --backend sim"))
		case s.Forwarding.Multipath():
			return s.Blame("cache.replacement", errors.New("belady must know a cache's requests in advance, so each needs one path; use forwarding: best-route"))
		case s.Workload.Freshness > 0:
			return s.Blame("cache.replacement", errors.New("belady is not the best possible for copies that go stale; remove workload.freshness"))
		case len(s.Events) > 0:
			return s.Blame("cache.replacement", errors.New("belady must know a cache's requests in advance, and events can change them; remove the events"))
		}
	}
	return nil
}
