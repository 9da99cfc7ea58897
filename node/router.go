package node

import (
	"cmp"
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/router"
	"github.com/cachenet/cachenet/node/internal/script"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// RouterConfig is a router's cache and the fixed facts that its strategy needs.
type RouterConfig struct {
	CacheSize   int
	Strategy    string
	Replacement string // empty for the strategy's own rule
	Watch       uint64 // an object whose copies are followed, or 0
	strategy.Facts

	Forwarding Forwarding `json:",omitempty"`
	NextHops   []NextHops `json:",omitempty"` // by producer, under multipath forwarding

	Freshness time.Duration `json:",omitempty"` // how long a stored chunk may be served, or 0

	Placement *tally.Placement `json:",omitempty"` // what the cache holds from the start

	// The source of a policy that is a script.
	StrategyScript, ReplacementScript string `json:",omitempty"`
}

// Forwarding is how a router uses its next hops towards a producer.
type Forwarding = router.Forwarding

// The kinds of forwarding.
const (
	BestRoute = router.BestRoute
	ECMP      = router.ECMP
	Random    = router.Random
	Multicast = router.Multicast
)

// NextHops is a router's loop-free faces towards one producer.
type NextHops = router.NextHops

func (n *Node) newRouter(c *Config) (*router.Router, error) {
	host := &n.scripts
	host.Print = func(text string) { n.print(host.Router.Now(), text) }
	host.Halt = func() { n.ports.Mute(true) }
	placement, err := choose(c.Router.Strategy, c.Router.StrategyScript, host, strategy.Parse, script.Strategy)
	if err != nil {
		return nil, fmt.Errorf("strategy: %w", err)
	}
	// Under a strategy's own rule, the store always has room and its policy no say.
	ownEviction := c.Router.Replacement == "" && placement.Eviction() != ""
	replacement, err := choose(cmp.Or(c.Router.Replacement, "fifo"), c.Router.ReplacementScript, host, store.ParseReplacement, script.Replacement)
	if err != nil {
		return nil, fmt.Errorf("replacement: %w", err)
	}
	if c.Router.Placement != nil {
		n.preloaded = c
	}
	size, rng := c.Router.CacheSize, seed.Stream(c.Seed, "replacement", c.Index)
	return router.New(router.Parts{
		Ports: &n.ports, FIB: c.Routes, Strategy: placement, OwnEviction: ownEviction, Watch: c.Router.Watch,
		NewStore: func(view *strategy.Router) *store.Store {
			host.Router = view
			return placement.NewStore(view, size, func(capacity int) store.Policy {
				n.replacement = replacement.New(capacity, rng)
				return n.replacement
			})
		},
		Apps: c.Apps > 0, Freshness: c.Router.Freshness,
		Facts: c.Router.Facts,
		Seed:  seed.Stream(c.Seed, "strategy", c.Index).Uint64(),

		Forwarding: c.Router.Forwarding, NextHops: c.Router.NextHops, ForwardingSeed: seed.Stream(c.Seed, "forwarding", c.Index).Uint64(),
	}), nil
}
