package strategy

import (
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/policy"
	"github.com/cachenet/cachenet/node/store"
)

// Kind is how a strategy is made, and what it needs.
type Kind struct {
	// New returns the instance for one router.
	New func(r *Router, v policy.Values) Strategy

	// Evicts names the strategy's own eviction rule, if it has the method
	// Victim(now time.Duration) store.Key, which picks the resident to leave a full cache.
	Evicts string

	// Split, if set, may divide a cache in two parts, each with its own instance of the
	// replacement policy. It returns the size of the second, and which chunks belong there;
	// nil leaves the cache whole. The Router's Cache is not ready yet.
	Split func(r *Router, capacity int, v policy.Values) (size int, belongs func(store.Key) bool)

	Notes       bool // it uses the Note, which two strategies cannot share
	Cooperates  bool // it steers requests, or sends chunks or messages
	Betweenness bool // it reads Facts.Betweenness, or the atlas's
	Atlas       bool // it reads Facts.Atlas, or reaches beyond its neighbours

	// A strategy that cannot work with every kind of forwarding says why, in words that
	// follow "the strategy". OnePath refuses multicast, as Cooperates does. FixedPath
	// refuses random too: all requests for an object must leave a router by the same face.
	OnePath, FixedPath string
}

var registry spec.Registry[Kind]

// Register adds a strategy. Call it from an init function, in both cachenet and
// cachenet-node. It panics if the name is taken.
func Register(info policy.Info, k Kind) { registry.Add(info, k) }

// Kinds describes every strategy.
func Kinds() []policy.Info { return registry.List() }

// Choice is a strategy with checked parameters.
type Choice struct{ choice spec.Choice[Kind] }

// Parse reads "name,key=value,...".
func Parse(text string) (Choice, error) {
	c, err := registry.Resolve(text)
	return Choice{c}, err
}

// From is for cachenet's own scripts, which are in no registry.
func From(c spec.Choice[Kind]) Choice { return Choice{c} }

// Info describes the strategy.
func (c Choice) Info() policy.Info { return c.choice.Info }

// Values returns its parameters.
func (c Choice) Values() policy.Values { return c.choice.Values }

// New returns the instance for one router.
func (c Choice) New(r *Router) Strategy { return c.choice.Impl.New(r, c.choice.Values) }

// NewStore returns a router's store, given how to make its replacement policy.
func (c Choice) NewStore(r *Router, capacity int, build func(capacity int) store.Policy) *store.Store {
	if split := c.choice.Impl.Split; split != nil {
		if size, second := split(r, capacity, c.choice.Values); second != nil {
			return store.New(capacity, store.Split(capacity-size, size, second, build))
		}
	}
	return store.New(capacity, build(capacity))
}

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
func (c Choice) Eviction() string { return c.choice.Impl.Evicts }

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
func (c Choice) UsesNotes() bool { return c.choice.Impl.Notes }

// Cooperates reports whether the strategy steers requests, or sends chunks or messages.
func (c Choice) Cooperates() bool { return c.choice.Impl.Cooperates }

// OnePath returns why the strategy cannot work if a request takes several paths, or "".
func (c Choice) OnePath() string {
	if c.choice.Impl.OnePath == "" && c.Cooperates() {
		return "cooperates with other routers, and would do so for every copy"
	}
	return c.choice.Impl.OnePath
}

// FixedPath returns why the strategy cannot work if requests for one object take different paths, or "".
func (c Choice) FixedPath() string { return c.choice.Impl.FixedPath }

// NeedsAtlas reports whether the strategy needs Facts.Atlas.
func (c Choice) NeedsAtlas() bool { return c.choice.Impl.Atlas }

// NeedsBetweenness reports whether the strategy needs routers' betweenness.
func (c Choice) NeedsBetweenness() bool { return c.choice.Impl.Betweenness }

// stateless is the New function of a strategy with no state or parameters.
func stateless(s Strategy) func(*Router, policy.Values) Strategy {
	return func(*Router, policy.Values) Strategy { return s }
}
