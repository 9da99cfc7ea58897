package plan

import (
	"slices"

	"github.com/cachenet/cachenet/internal/atlas"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/topo"
)

// routerConfigs returns what each router is told, by node. A host's is nil.
func (n *Network) routerConfigs(caches []Cache, s *experiment.Settings) []*node.RouterConfig {
	ids := n.RouterIDs()
	configs := make([]*node.RouterConfig, len(caches))
	var sites *atlas.Atlas
	scale := n.scale(caches, s)
	for i, c := range caches {
		if c.Strategy == nil {
			continue
		}
		config := &node.RouterConfig{
			CacheSize: c.Size, Strategy: c.Strategy.Full(), StrategyScript: source(c.Strategy.Info()), Watch: s.Watched(),
			Facts: strategy.Facts{ID: ids[i], Chunks: s.Workload.Chunks, Layers: s.Workload.Layers, Scale: scale},

			Forwarding: n.forwarding, NextHops: nextHopsOf(n.nextHops, i),
		}
		config.Freshness = s.Workload.Freshness
		for _, port := range n.Ports[i] {
			shape := &n.Links[port.Link].Shape
			config.Faces = append(config.Faces, strategy.Face{
				Peer: ids[port.Peer], Delay: shape.Delay, Bandwidth: shape.Bandwidth,
				Cacheless: ids[port.Peer] != 0 && caches[port.Peer].Size == 0,
			})
		}
		if c.Replacement != nil {
			config.Replacement, config.ReplacementScript = c.Replacement.Full(), source(c.Replacement.Info())
		}
		if c.Strategy.NeedsBetweenness() {
			config.Betweenness = n.betweenness()[i]
		}
		if c.Strategy.NeedsAtlas() && sites == nil {
			sites = n.atlas(ids, caches, c.Strategy.NeedsBetweenness())
			if experiment.SeesReplicas(c.Strategy) {
				sites.Replicas = n.replicas(ids, caches)
			}
		}
		config.Atlas, configs[i] = sites, config
	}
	return configs
}

// source returns the text of a policy that is a script.
func source(policy spec.Info) string {
	if policy.Script == nil {
		return ""
	}
	return policy.Script.Text
}

func (n *Network) scale(caches []Cache, s *experiment.Settings) strategy.Scale {
	scale := strategy.Scale{Rate: s.Workload.Rate * float64(s.Workload.Chunks)}
	for i, c := range caches {
		if c.Strategy == nil {
			continue
		}
		scale.Routers++
		scale.Room += c.Size
		for _, route := range n.routes[i] {
			scale.Depth = max(scale.Depth, route.Hops)
		}
	}
	return scale
}

// RouterIDs numbers the routers from 1, depth first. A host has 0.
func (n *Network) RouterIDs() []int {
	ids, next := make([]int, len(n.Ports)), 1
	for start := range ids {
		for stack := []int{start}; len(stack) > 0; {
			i := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; ids[i] != 0 || n.Graph.Nodes[i].Role != topo.Router || n.Commands[i] != "" {
				continue
			}
			ids[i] = next
			next++
			for face := len(n.Ports[i]) - 1; face >= 0; face-- {
				stack = append(stack, n.Ports[i][face].Peer)
			}
		}
	}
	return ids
}

func (n *Network) atlas(ids []int, caches []Cache, withBetweenness bool) *atlas.Atlas {
	a := &atlas.Atlas{Sites: make([]atlas.Site, slices.Max(ids))}
	hasHost := make([]bool, len(a.Sites))
	for i, id := range ids {
		if id == 0 {
			continue
		}
		site := a.Site(id)
		if site.CacheSize = caches[i].Size; withBetweenness {
			site.Betweenness = n.betweenness()[i]
		}
		site.Origins = make([]int, len(n.Producers))
		for p, route := range n.routes[i] {
			site.Origins[p] = route.Hops
		}
		for _, port := range n.Ports[i] {
			if ids[port.Peer] != 0 {
				site.Neighbours = append(site.Neighbours, ids[port.Peer])
				a.LongestDelay = max(a.LongestDelay, n.Links[port.Link].Shape.Delay)
			} else if hasHost[id-1] = true; n.Graph.Nodes[port.Peer].Role.Consumes() {
				site.Consumers++
			}
		}
	}
	a.Survey(hasHost)
	return a
}
