package plan

import (
	"reflect"
	"slices"
	"sync"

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
	overload  func() []string      // its notes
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
	p.overload = sync.OnceValue(p.overloadNotes)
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
	notes := slices.Concat(p.overload(), p.forwardingNotes(), p.demand.regionNotes())
	needs := func(c Cache) bool { return c.Strategy != nil && c.Strategy.NeedsBetweenness() }
	if (allocationOf(p.settings).UsesBetweenness() || slices.ContainsFunc(p.Caches, needs)) && !p.exactBetweenness() {
		notes = append(notes, "the network is too large for exact betweenness, which is estimated from a sample of its routers")
	}
	if allocationOf(p.settings).UsesMedians() && len(p.routerNodes()) > medians.Thorough {
		notes = append(notes, "the network is too large to try every router as a median, so the caches are placed from a sample")
	}
	return notes
}
