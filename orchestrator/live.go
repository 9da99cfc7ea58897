package orchestrator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Up builds the network of an experiment's first run, and takes commands for it from
// standard input until that ends. Links given as "a:b" are captured to pcap files in
// the working folder. Note hears of what in the experiment does not apply.
func Up(ctx context.Context, e *experiment.Experiment, captures []string, note func(string)) error {
	return up(ctx, e, captures, note, false)
}

// UpWarm is Up with the routers in the state in which the run's warm-up leaves them.
func UpWarm(ctx context.Context, e *experiment.Experiment, captures []string, note func(string)) error {
	return up(ctx, e, captures, note, true)
}

func up(ctx context.Context, e *experiment.Experiment, captures []string, note func(string), warm bool) error {
	s := e.Runs[0].Settings
	s.Speedup = cmp.Or(s.Speedup, 1)
	kind := backends[s.Backend]
	if !kind.Realtime() {
		return InputError{s.Blame("backend", errors.New("only an emulated network can be explored"))}
	}
	if s.Controlled() {
		return InputError{s.Blame("cache.strategy", errors.New("a controller needs a run, with its periods; use `cachenet run`"))}
	}
	r, err := interrupt.Wait(ctx, func() (*plan.Run, error) { return plan.NewLive(&s) })
	if err == nil {
		err = kind.Fits(r.Network)
	}
	if err != nil {
		return cmp.Or[error](context.Cause(ctx), InputError{err})
	}
	captured := make([]int, len(captures))
	for i, text := range captures {
		if captured[i], err = findLink(r.Network, text); err != nil {
			return InputError{fmt.Errorf("--pcap: %w", err)}
		}
	}
	if len(e.Runs) > 1 {
		note(fmt.Sprintf("of the %d runs, this is the first: %s", len(e.Runs), e.Runs[0]))
	}
	if len(s.Events) > 0 {
		note("events are played by `cachenet run`; here, use the commands link and router")
	}
	if s.Log != "none" {
		note("the request log is written by `cachenet run`, and not here")
	}
	if err := kind.Ready(); err != nil {
		return err
	}
	network, err := kind.Build(ctx, r.Network, s.Speedup)
	if err != nil {
		return err
	}
	defer newConsole(r, "", note).close()
	if err = network.Configure(ctx, r); err == nil && warm {
		err = warmLive(ctx, network, r, note)
	}
	if err == nil {
		err = lab.Run(ctx, network, r, captured)
	}
	return classify(errors.Join(err, network.Close()))
}

func warmLive(ctx context.Context, network backend.Network, r *plan.Run, note func(string)) error {
	for _, text := range warmupNotes(r.Settings) {
		note(text)
	}
	note("warming up")
	w := &warmup{plan: r, progress: func(float64) {}}
	if err := w.run(ctx, network); err != nil {
		return fmt.Errorf("warm-up: %w", err)
	}
	if note(fmt.Sprintf("warmed up with %d objects on %s", w.objects, w.on)); w.limited {
		note("the caches had not settled at workload.warmup_limit")
	}
	return nil
}

// findLink reads "a:b", where the names may hold colons too.
func findLink(n *plan.Network, text string) (link int, err error) {
	err = fmt.Errorf("%q is not a link, such as r0:r1", text)
	for i := range len(text) {
		if strings.HasPrefix(text[i:], ":") && err != nil {
			link, err = n.FindLink([2]string{text[:i], text[i+1:]})
		}
	}
	return link, err
}

// Exec runs a command in a node of a network that this user has up, with this
// process's standard streams, and returns its exit status.
func Exec(name, node string, args []string) (int, error) {
	status, err := lab.Exec(name, node, args)
	return status, classify(err)
}
