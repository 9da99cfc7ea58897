package plan

import (
	"math"
	"reflect"
	"slices"

	"github.com/cachenet/cachenet/internal/medians"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// Setup is a network with its caches and demand: all of a plan that can be refused, and
// all that seeds can share, unless the consumers' rates are skewed or the caches are placed
// at random. It does not change once made.
type Setup struct {
	*Network
	Caches []Cache // by node

	preloaded [][]tally.Chunks // by node; nil unless the strategy is optimal
	demand    *Demand
	settings  *experiment.Settings // that it was made for
}

// NewSetup plans the caches and the demand on the network of the settings.
func NewSetup(n *Network, s *experiment.Settings) (*Setup, error) {
	caches, err := n.caches(s)
	if err != nil {
		return nil, err
	}
	demand, err := n.Demand(s)
	if err != nil {
		return nil, err
	}
	p := &Setup{Network: n, Caches: caches, demand: demand, settings: s}
	return p, p.planOptimal()
}

// Serves reports whether another run on the same network has the same setup.
func (p *Setup) Serves(s *experiment.Settings) bool {
	if s.Seed != p.settings.Seed && (s.Workload.ConsumerSkew > 0 || allocationOf(s).Random()) {
		return false
	}
	return reflect.DeepEqual(&p.settings.Cache, &s.Cache) && reflect.DeepEqual(&p.settings.Workload, &s.Workload)
}

// Notes says what in the setup is not exact, and what may not fit.
func (p *Setup) Notes() []string {
	notes := slices.Concat(p.overloadNotes(), p.forwardingNotes(), p.demand.regionNotes())
	needs := func(c Cache) bool { return c.Strategy != nil && c.Strategy.NeedsBetweenness() }
	if (allocationOf(p.settings).UsesBetweenness() || slices.ContainsFunc(p.Caches, needs)) && !p.exactBetweenness() {
		notes = append(notes, "the network is too large for exact betweenness, which is estimated from a sample of its routers")
	}
	if allocationOf(p.settings).UsesMedians() && len(p.routerNodes()) > medians.Thorough {
		notes = append(notes, "the network is too large to try every router as a median, so the caches are placed from a sample")
	}
	return notes
}

// Bytes estimates the memory of the setup itself, apart from its network's.
func (p *Setup) Bytes() int { return 64 * len(p.Caches) }

// CacheBytes estimates the most memory that a run's caches can come to hold.
func (p *Setup) CacheBytes(meanHops float64) float64 {
	const (
		perChunk  = 400 // the packet's framing and the store's tables
		perStub   = 220 // all of a simulated chunk: 150 under lru, and about this under lfu
		perAbsent = 100 // in a replacement policy's history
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
	for _, c := range p.Caches {
		if chunks += min(float64(c.Size), distinct); c.Replacement != nil {
			absent += min(float64(c.Replacement.HistoryAt(c.Size)), distinct)
		}
	}
	each := w.ChunkSize + perChunk
	if p.settings.Backend == "sim" {
		each = perStub
	}
	bytes := min(chunks, asked*meanHops)*float64(each) + min(absent, asked*meanHops)*perAbsent
	if slices.ContainsFunc(p.Caches, Cache.foresees) {
		bytes += asked * futureBytes
	}
	return bytes
}
