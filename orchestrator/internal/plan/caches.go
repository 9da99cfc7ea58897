package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/atlas"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// Cache is one router's cache and policies. A host's is zero.
type Cache struct {
	Size        int
	Strategy    *strategy.Choice
	Replacement *store.Replacement // nil for the strategy's own rule
	Eviction    string             // the name of whichever it is
}

func (c Cache) needsAtlas() bool { return c.Strategy != nil && c.Strategy.NeedsAtlas() }

// caches returns each node's cache under the settings.
func (n *Network) caches(s *experiment.Settings) ([]Cache, error) {
	routers := slices.DeleteFunc(n.routerNodes(), func(i int) bool { return n.Commands[i] != "" })
	sizes, err := n.allocate(s, routers)
	if err != nil {
		return nil, err
	}
	caches := make([]Cache, len(n.Ports))
	for k, i := range routers {
		caches[i] = Cache{Size: sizes[k], Strategy: s.Cache.Strategy, Replacement: s.Cache.Replacement}
	}
	named := map[int]string{}
	for _, o := range s.Cache.Nodes {
		i, err := n.Graph.Find(o.Node)
		if err != nil {
			return nil, o.Blame(err)
		}
		if other, ok := named[i]; ok {
			return nil, o.Blame(fmt.Errorf("%q and %q are the same router; use one name", other, o.Node))
		}
		named[i] = o.Node
		c := &caches[i]
		if c.Strategy == nil {
			return nil, o.Blame(fmt.Errorf("%q is a host or runs a command, and so has no cache of ours", o.Node))
		}
		if o.Size != nil {
			c.Size = o.Size.Chunks(&s.Workload)
		}
		c.Strategy, c.Replacement = cmp.Or(o.Strategy, c.Strategy), cmp.Or(o.Replacement, c.Replacement)
	}
	for _, i := range routers {
		c := &caches[i]
		c.Replacement, c.Eviction = (&experiment.Policy{Strategy: c.Strategy, Replacement: c.Replacement}).Evictor()
	}
	if err := cmp.Or(checkNotes(caches), checkCooperation(caches)); err != nil {
		return nil, s.Blame("cache.nodes", err)
	}
	if err := n.checkFuture(caches); err != nil {
		return nil, s.Blame("cache.replacement", err)
	}
	if i := slices.IndexFunc(caches, Cache.needsAtlas); i >= 0 && len(routers) > atlas.MaxSites {
		return nil, s.Blame("cache.strategy", fmt.Errorf("%s gives every router a map of the others, which it can for %d routers, not %d",
			caches[i].Strategy.Name(), atlas.MaxSites, len(routers)))
	}
	return caches, nil
}

// checkNotes refuses strategies that would misread each other's headers.
func checkNotes(caches []Cache) error {
	var first string
	for _, c := range caches {
		if c.Strategy == nil || !c.Strategy.UsesNotes() {
			continue
		}
		if first = cmp.Or(first, c.Strategy.Name()); first != c.Strategy.Name() {
			return errors.New(first + " and " + c.Strategy.Name() + " both write to the packets' strategy header, so they cannot share a network")
		}
	}
	return nil
}

// checkCooperation refuses a protocol that only some routers would speak.
func checkCooperation(caches []Cache) error {
	var first *strategy.Choice
	for _, c := range caches {
		if c.Strategy == nil {
			continue
		}
		if first = cmp.Or(first, c.Strategy); (first.Cooperates() || c.Strategy.Cooperates()) && first.Full() != c.Strategy.Full() {
			return fmt.Errorf("a cooperative strategy must run alike on every router, but %s and %s are mixed; give a router size 0 to leave it out", first, c.Strategy)
		}
	}
	return nil
}
