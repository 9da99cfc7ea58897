package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/cachenet/cachenet/internal/atlas"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
)

// Bytes estimates the memory of the plan: its graph and its routes.
func (n *Network) Bytes() int { return 512*(len(n.Links)+len(n.Ports)) + n.RouteBytes() }

// RouteBytes estimates the memory of the routes.
func (n *Network) RouteBytes() int {
	const perRoute, perNextHops = 16, 48
	if n.forwarding.Multipath() {
		return len(n.Producers) * len(n.Ports) * (perRoute + perNextHops)
	}
	return len(n.Producers) * len(n.Ports) * perRoute
}

// checkRouteBytes refuses routes that do not fit, before they are made.
func (n *Network) checkRouteBytes(s *experiment.Settings) error {
	const trifle = 16 << 20
	if n.RouteBytes() < trifle {
		return nil
	}
	if room := machine.Budget(); int64(n.RouteBytes()) > room.Bytes {
		return s.Blame("producers", fmt.Errorf("the routes from %d nodes to %d producers need %s of memory, and %s leaves %s; %s, or use fewer producers or a smaller network",
			len(n.Ports), len(n.Producers), machine.FormatBytes(float64(n.RouteBytes())), room.Limit, machine.FormatBytes(float64(room.Bytes)), room.Remedy))
	}
	return nil
}

// Bytes estimates the memory of the setup itself, apart from its network's.
func (p *Setup) Bytes() int { return 64 * len(p.Caches) }

// AtlasSites returns the routers in the strategies' atlas, or 0 if they need none.
func (p *Setup) AtlasSites() int {
	if !slices.ContainsFunc(p.Caches, Cache.needsAtlas) {
		return 0
	}
	return len(p.routerNodes())
}

// AtlasBytes estimates the memory of the atlas. Simulated routers share one, with all its
// trees. An emulated router has a copy, with few.
func (p *Setup) AtlasBytes(simulated bool) float64 {
	sites := p.AtlasSites()
	if simulated {
		return float64(atlas.Bytes(sites, len(p.Producers), sites))
	}
	return float64(sites) * float64(atlas.Bytes(sites, len(p.Producers), 1))
}

// CacheBytes estimates the most memory that a run's caches can come to hold.
func (p *Setup) CacheBytes(meanHops float64, simulated bool) float64 {
	const (
		perChunk            = 400      // the packet's framing and the store's tables
		perLRUStub, perStub = 160, 220 // all of a simulated chunk
		perAbsent           = 100      // in a replacement policy's history
	)
	w := &p.settings.Workload
	warmup := w.Warmup
	if w.AutoWarmup() {
		warmup = w.MostWarmup()
	}
	asked := float64(warmup+w.Requests) * float64(w.Chunks)
	if p.Preloaded() {
		asked = math.Inf(1)
	}
	distinct := min(float64(w.Catalog)*float64(w.Chunks), asked)
	if w.Lifetime > 0 {
		distinct = asked
	}
	var chunks, absent float64
	each := perLRUStub
	for _, c := range p.Caches {
		if c.Strategy == nil || c.Strategy.Name() == "none" {
			continue
		}
		if chunks += min(float64(c.Size), distinct); c.Replacement != nil {
			absent += min(float64(c.Replacement.HistoryAt(c.Size)), distinct)
		}
		if c.Eviction != "lru" {
			each = perStub
		}
	}
	if !simulated {
		each = w.ChunkSize + perChunk
	}
	bytes := min(chunks, asked*meanHops)*float64(each) + min(absent, asked*meanHops)*perAbsent
	if slices.ContainsFunc(p.Caches, Cache.foresees) {
		bytes += asked * futureBytes
	}
	return bytes
}
