package strategy

// withinStretch is the rule of hybrid-am, at the router where the origin's paths to the
// owner and to the consumer part.
func withinStretch(r *Router, stretch float64) func(owner int) bool {
	return func(owner int) bool {
		return r.Atlas.Knows(owner) && float64(r.Atlas.Distance(r.ID, owner)) < stretch*float64(r.Atlas.Diameter)
	}
}

// symmetricIsShorter is the rule of hybrid-sm, at the consumer's first router. Both returns
// take the chunk from the origin to the owner. They differ in whether it then comes here
// from the owner or from the fork.
func symmetricIsShorter(r *Router) func(*Request, int) bool {
	a := r.Atlas
	return func(request *Request, owner int) bool {
		if owner == Origin {
			return true
		}
		fork := a.Fork(a.Gateway(request.Producer), r.ID, owner)
		return fork == 0 || a.Hops(r.ID, owner) <= a.Hops(r.ID, fork)
	}
}
