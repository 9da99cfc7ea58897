package router

import (
	"slices"

	"github.com/cachenet/cachenet/internal/tally"
)

// setBounds lets a request, or a chain of pushes, go up the longest route and down
// another. Without a bound, either might go round for ever.
func (r *Router) setBounds() {
	across := 2 * r.facts.Scale.Depth
	r.maxSteps, _ = r.parts.Strategy.Bound("steps", max(32, across))
	r.maxCascade, _ = r.parts.Strategy.Bound("cascade", max(16, across))
}

// reached notes that a bound has changed what the strategy does.
func (r *Router) reached(name string, limit int) {
	_, declared := r.parts.Strategy.Bound(name, 0)
	r.noteBound(tally.Bound{Policy: r.parts.Strategy.Name(), Name: name, Limit: limit, Fixed: !declared})
}

// checkHistory notes whether the store's policy has had to forget a count.
func (r *Router) checkHistory() {
	if policy, limit := r.cache.Forgot(); limit > 0 {
		r.noteBound(tally.Bound{Policy: policy, Name: "history", Limit: limit})
	}
}

func (r *Router) noteBound(b tally.Bound) {
	if !slices.Contains(r.Count.Bounds, b) {
		r.Count.Bounds = append(r.Count.Bounds, b)
	}
}
