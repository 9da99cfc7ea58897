package plan

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/optimum"
	"github.com/cachenet/cachenet/traffic"
)

// Optimum returns the best fixed placement for the setup's routes, caches and demand, or
// says why there is none. Setups on one network share it if those are the same.
func (p *Setup) Optimum() (*optimum.Solution, error) {
	if key := p.settings.KeyAgainstOptimum(); key != "" {
		return nil, fmt.Errorf("the optimum is not computed when %s is set", key)
	}
	w := &p.settings.Workload
	solve, _ := p.optima.LoadOrStore(p.OptimumID(), sync.OnceValues(func() (*optimum.Solution, error) {
		problem := &optimum.Problem{Sizes: p.sizes(), Producers: p.Producers, Next: p.next, Catalog: uint64(w.Catalog), Chunks: w.Chunks}
		if err := p.demand.describe(problem); err != nil {
			return nil, err
		}
		return optimum.Solve(problem)
	}))
	return solve.(func() (*optimum.Solution, error))()
}

// OptimumID is equal for the setups on one network that share their optimum.
func (p *Setup) OptimumID() uint64 {
	w := &p.settings.Workload
	return xxhash.Sum64(fmt.Append(nil, p.sizes(), w.Catalog, w.Chunks, p.demand.weights, p.demand.popularity))
}

func (p *Setup) sizes() []int {
	sizes := make([]int, len(p.Caches))
	for i, c := range p.Caches {
		sizes[i] = c.Size
	}
	return sizes
}

func (n *Network) next(i, producer int) int {
	return n.Ports[i][n.routes[i][producer].Face].Peer
}

// describe gives a problem its consumers and their laws.
func (d *Demand) describe(p *optimum.Problem) error {
	var total float64
	for _, weight := range d.weights {
		total += weight
	}
	var laws []string
	for number, i := range d.network.Consumers {
		if slices.ContainsFunc(d.network.routes[i], func(r node.Route) bool { return r.Face < 0 }) {
			return errors.New("the optimum is not defined when a consumer cannot reach a producer")
		}
		law := slices.Index(laws, d.popularity[number])
		if law < 0 {
			law, laws = len(laws), append(laws, d.popularity[number])
		}
		p.Consumers = append(p.Consumers, optimum.Consumer{Node: i, Share: d.weights[number] / total, Law: law})
	}
	for _, text := range laws {
		popularity, err := traffic.ParsePopularity(text)
		if err != nil {
			return err
		}
		share, head := popularity.Shares(p.Catalog)
		if share == nil {
			return fmt.Errorf("the optimum is not computed for the popularity %s", popularity)
		}
		p.Laws = append(p.Laws, optimum.Law{Share: share, Head: head})
	}
	return nil
}

func isOptimal(c Cache) bool { return c.Strategy != nil && c.Strategy.Name() == "optimal" }

// Preloaded reports whether the caches start with contents that never change.
func (p *Setup) Preloaded() bool { return p.preloaded != nil }

// planOptimal finds the caches' contents, if their strategy is optimal.
func (p *Setup) planOptimal() error {
	if !slices.ContainsFunc(p.Caches, isOptimal) {
		return nil
	}
	if i := slices.IndexFunc(p.Caches, func(c Cache) bool { return c.Size > 0 && !isOptimal(c) }); i >= 0 {
		return p.settings.Blame("cache.nodes", fmt.Errorf("optimal fills all caches together, so it cannot be mixed with %s; give a router size 0 to leave it out", p.Caches[i].Strategy))
	}
	best, err := p.Optimum()
	if errors.Is(err, optimum.ErrTooLarge) {
		return p.settings.Blame("cache.strategy", fmt.Errorf("optimal: %w; use fewer of them, or another strategy", err))
	} else if err != nil {
		return p.settings.Blame("cache.strategy", fmt.Errorf("optimal: %w; change that, or use another strategy", err))
	}
	p.preloaded = best.Held
	return nil
}

// preload gives the routers their contents.
func (r *Run) preload() {
	for i, chunks := range r.preloaded {
		if router := r.Configs[i].Router; chunks != nil {
			router.Placement = &tally.Placement{ChunkSize: r.ChunkSize, Chunks: chunks}
			// Nothing is ever replaced, and some policies would not admit every chunk.
			router.Replacement, router.ReplacementScript = "fifo", ""
		}
	}
}
