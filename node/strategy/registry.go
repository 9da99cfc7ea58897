package strategy

import (
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
)

// kind is how a strategy is made, and what it needs.
type kind struct {
	build func(r *Router, v spec.Values) Strategy

	class  class
	evicts string // the name of its own eviction rule, if it is an evictor

	notes       bool // it uses the Note, which two strategies cannot share
	cooperates  bool // it steers requests, or sends chunks or messages
	betweenness bool // it reads Facts.Betweenness, or the atlas's
	atlas       bool // it reads Facts.Atlas, or reaches beyond its neighbours
}

var registry spec.Registry[kind]

// Kinds describes every strategy.
func Kinds() []spec.Info {
	kinds := registry.List()
	for i := range kinds {
		c, _ := registry.Resolve(kinds[i].Name) // its defaults are valid
		kinds[i].Categories = c.Impl.class.categories()
	}
	return kinds
}

// Choice is a strategy with checked parameters.
type Choice struct{ choice spec.Choice[kind] }

// Parse reads "name,key=value,...".
func Parse(text string) (Choice, error) {
	c, err := registry.Resolve(text)
	return Choice{c}, err
}

// New returns the instance for one router.
func (c Choice) New(r *Router) Strategy { return c.choice.Impl.build(r, c.choice.Values) }

// Name returns the strategy's main name.
func (c Choice) Name() string { return c.choice.Info.Name }

// String returns the name and the parameters that differ from their defaults.
func (c Choice) String() string { return c.choice.String() }

// Full returns the name and every parameter.
func (c Choice) Full() string { return c.choice.Full() }

// Bound returns the limit that a parameter sets, or auto if it sets none, and whether
// the strategy has that parameter.
func (c Choice) Bound(name string, auto int) (limit int, declared bool) {
	_, declared = c.choice.Values[name]
	return c.choice.Values.Bound(name, auto), declared
}

// Eviction returns the name of the strategy's own eviction rule, or "".
func (c Choice) Eviction() string { return c.choice.Impl.evicts }

// Victims returns the eviction rule of a strategy that has one.
func Victims(s Strategy) func(now time.Duration) store.Key { return s.(evictor).Victim }

// Server returns a strategy's hook for requests that joined another, or nil.
func Server(s Strategy) func(r *Request) {
	if a, ok := s.(aggregator); ok {
		return a.Serve
	}
	return nil
}

// UsesNotes reports whether the strategy writes or reads packets' Notes.
func (c Choice) UsesNotes() bool { return c.choice.Impl.notes }

// Cooperates reports whether the strategy steers requests, or sends chunks or messages.
func (c Choice) Cooperates() bool { return c.choice.Impl.cooperates }

// NeedsAtlas reports whether the strategy needs Facts.Atlas.
func (c Choice) NeedsAtlas() bool { return c.choice.Impl.atlas }

// NeedsBetweenness reports whether the strategy needs routers' betweenness.
func (c Choice) NeedsBetweenness() bool { return c.choice.Impl.betweenness }

// stateless is the build function of a strategy with no state or parameters.
func stateless(s Strategy) func(*Router, spec.Values) Strategy {
	return func(*Router, spec.Values) Strategy { return s }
}
