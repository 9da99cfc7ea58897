package orchestrator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/sim"
	"github.com/cachenet/cachenet/topo"
)

// Export writes the synthetic workload that an experiment's runs share, as a trace. In
// place of an automatic warm-up it has a count: the longest that any of the runs needs.
func Export(ctx context.Context, e *experiment.Experiment, to io.Writer) error {
	return ExportWith(ctx, e, to, Options{})
}

// ExportWith is Export that tells o.Note which warm-up it has taken.
func ExportWith(ctx context.Context, e *experiment.Experiment, to io.Writer, o Options) error {
	first := e.Runs[0]
	for _, r := range e.Runs {
		for i, swept := range r.Swept {
			if swept != first.Swept[i] && swept.Key != "backend" && swept.Key != "workload.freshness" && !strings.HasPrefix(swept.Key, "cache.") {
				return InputError{fmt.Errorf("a trace holds one workload, and %s is swept; choose a value, as in --set %[1]s=%s", swept.Key, swept.Value)}
			}
		}
		if r.Seed != first.Seed {
			return InputError{errors.New("a trace holds one workload, and each seed has its own; add --set repeat=1")}
		}
	}
	if first.Workload.Trace != nil {
		return InputError{first.Blame("workload.trace", errors.New("the workload is a trace already; only a synthetic one can be exported"))}
	}
	n, err := plan.NewNetwork(&first.Settings)
	if err != nil {
		return InputError{err}
	}
	demand, err := n.Demand(&first.Settings)
	if err != nil {
		return InputError{err}
	}
	settings := &first.Settings
	if first.Workload.AutoWarmup() {
		objects, err := longestWarmup(ctx, n, e.Runs)
		if err != nil {
			return err
		}
		if settings, err = first.WithWarmup(objects); err != nil {
			return InputError{fmt.Errorf("with the warm-up of %d objects that the policies need: %w", objects, err)}
		}
		newSweep(o).note(fmt.Sprintf("the trace starts with a warm-up of %d objects, the longest that any policy needed to settle; "+
			"it replays like the experiment with workload.warmup: %[1]d", objects))
	}
	if slices.ContainsFunc(e.Runs, func(r *experiment.Run) bool { return r.Workload.Freshness > 0 }) {
		newSweep(o).note("a trace holds only requests; give workload.freshness again when you replay it")
	}
	return demand.Export(ctx, settings, to)
}

// longestWarmup plays each run's automatic warm-up in the simulator.
func longestWarmup(ctx context.Context, n *plan.Network, runs []*experiment.Run) (objects int, err error) {
	for _, r := range runs {
		if len(r.Commands) > 0 || r.Controlled() {
			return 0, InputError{r.Blame("workload.warmup", errors.New("only a run can tell when caches under commands or a controller have settled; give a count"))}
		}
		w := &warmup{progress: func(float64) {}}
		if w.plan, err = plan.NewRun(n, &r.Settings); err != nil {
			return 0, InputError{err}
		}
		network, err := sim.Configure(ctx, w.plan)
		if err == nil {
			err = w.play(ctx, network)
		}
		if err != nil {
			return 0, err
		}
		objects = max(objects, w.objects)
	}
	return objects, nil
}

// Graph returns a run's network as it would be built, with its hosts and every
// value of every link.
func Graph(r *experiment.Run) (*topo.Graph, error) {
	n, err := plan.NewNetwork(&r.Settings)
	if err != nil {
		return nil, InputError{err}
	}
	return n.Graph, nil
}
