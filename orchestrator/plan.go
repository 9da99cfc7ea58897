package orchestrator

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/traffic/trace"
)

// keptBytes is about the most memory that plans take while they wait for their runs.
// A sweep with more plans than that has the others made again when their turn comes.
const keptBytes = 64 << 20

// job is a run, and what planning has found out about it.
type job struct {
	*experiment.Run
	setup *plan.Setup // shared by its seeds; nil beyond keptBytes
	cost
}

func newJobs(runs []*experiment.Run) []*job {
	jobs := make([]*job, len(runs))
	for i, r := range runs {
		jobs[i] = &job{Run: r}
	}
	return jobs
}

// planOn completes the job's plan, for the network that has been built for it.
func (j *job) planOn(n *plan.Network) (*plan.Run, error) {
	if j.setup == nil || j.setup.Network != n {
		return plan.NewRun(n, &j.Settings)
	}
	return j.setup.Run(&j.Settings), nil
}

// batch is the jobs that can use one built network.
type batch struct {
	jobs []*job

	// Known once it is planned.
	NetworkForecast
	nodes      int
	traceNotes []string
	planning   float64 // the seconds that it took, and will take again for plans that are not kept
	optima     float64 // the seconds to find them
}

// batches groups jobs by their network, in order of each group's first.
func batches(jobs []*job) (all []*batch) {
	type identity struct {
		backend, network string
		speedup          float64
	}
	index := map[identity]*batch{}
	for _, j := range jobs {
		id := identity{j.Backend, plan.NetworkID(&j.Settings), j.Speedup}
		if index[id] == nil {
			index[id] = new(batch)
			all = append(all, index[id])
		}
		index[id].jobs = append(index[id].jobs, j)
	}
	return all
}

// planner plans the jobs of a sweep. The zero value is ready.
type planner struct {
	kept int // the bytes of the plans that jobs hold

	recentMu sync.Mutex
	recent   []*plan.Network // for the jobs that hold none
}

// fits says why a run's network cannot be built where it is to run, if it cannot.
type fits func(r *experiment.Run, n *plan.Network) error

// plan works out each job's network, caches and demand. It builds nothing, so
// whatever fails here is an error in the input.
func (p *planner) plan(ctx context.Context, jobs []*job, check fits) ([]*batch, error) {
	all := batches(jobs)
	for _, b := range all {
		if err := interrupt.Do(ctx, func() error { return p.planBatch(b, check) }); err != nil {
			return nil, cmp.Or[error](context.Cause(ctx), InputError{err})
		}
	}
	return all, nil
}

func (p *planner) planBatch(b *batch, check fits) error {
	first, began := b.jobs[0], time.Now()
	n, err := p.network(first)
	if err != nil {
		return err
	}
	if err := check(first.Run, n); err != nil {
		return err
	}
	b.nodes, b.NetworkForecast = len(n.Ports), NetworkForecast{first.Topology.String(), n.Graph.Summary(), slices.Clone(n.Graph.Notes)}
	hops, noted := n.MeanHops(), map[*trace.Trace]bool{nil: true}
	var setup, kept *plan.Setup
	var expected *cost
	optima := map[uint64]bool{}
	for _, j := range b.jobs {
		if setup == nil || !setup.Serves(&j.Settings) {
			if setup, err = plan.NewSetup(n, &j.Settings); err != nil {
				return err
			}
			if kept, p.kept = nil, p.kept+setup.Bytes(); p.kept <= keptBytes {
				kept = setup
			}
			expected = newCost(setup, &j.Settings, hops)
			if id := setup.OptimumID(); !optima[id] && !setup.Preloaded() && j.KeyAgainstOptimum() == "" {
				optima[id], b.optima = true, b.optima+expected.optimum
			}
			b.Notes = addNew(addNew(b.Notes, setup.Notes()...), append(warmupNotes(&j.Settings), commandNotes(&j.Settings)...)...)
		}
		j.setup, j.cost = kept, *expected
		// One seed's sample of a trace stands for all.
		if t := j.Workload.Trace; !noted[t] && (t.Sample.Share == 0 || j.Seed == b.jobs[0].Seed) {
			noted[t], b.traceNotes = true, addNew(b.traceNotes, n.TraceNotes(t)...)
		}
		if j.Seed == b.jobs[0].Seed {
			b.traceNotes = addNew(b.traceNotes, j.SizeNotes()...)
		}
	}
	if addSince(&b.planning, began); kept == nil {
		b.planning *= 2
	}
	p.kept += n.Bytes() // last, so that a sweep on one large network keeps its setups
	return nil
}

// network returns a job's planned network. It is safe for concurrent use.
func (p *planner) network(j *job) (*plan.Network, error) {
	if j.setup != nil {
		return j.setup.Network, nil
	}
	const remembered = 4
	id := plan.NetworkID(&j.Settings)
	p.recentMu.Lock()
	defer p.recentMu.Unlock()
	if i := slices.IndexFunc(p.recent, func(n *plan.Network) bool { return n.ID == id }); i >= 0 {
		return p.recent[i], nil
	}
	n, err := plan.NewNetwork(&j.Settings)
	if err != nil {
		return nil, InputError{err}
	}
	p.recent = append([]*plan.Network{n}, p.recent[:min(len(p.recent), remembered-1)]...)
	return n, nil
}

// addNew appends the notes that are not there yet.
func addNew(notes []string, more ...string) []string {
	for _, note := range more {
		if !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}
