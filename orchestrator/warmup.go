package orchestrator

import (
	"context"
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/steady"
	"github.com/cachenet/cachenet/results"
)

const (
	// An automatic warm-up starts with so many chunks, and doubles its length with each
	// round. It is first judged after leastRounds, which are enough to show a strong trend.
	firstRoundChunks = 10_000
	leastFirstRound  = 100 // objects
	leastRounds      = 4
)

// warmup is a run's warm-up, under way or done.
type warmup struct {
	plan     *plan.Run
	progress func(share float64)

	objects int
	span    time.Duration
	rounds  int  // of an automatic one
	limited bool // it ended at workload.warmup_limit
	history steady.History
	found   *plan.Phase // in place of rounds, if a trial has found the length

	on string // the backend that played it
	// twin is the simulated network that played it for an emulated one, in the same state.
	twin backend.Network
}

// warmupBackend returns the backend that plays a run's warm-up.
func warmupBackend(s *experiment.Settings) string {
	// The simulator cannot stand in for other people's programs.
	if s.Workload.WarmsInSimulator() && len(s.Commands) == 0 && s.Workload.Warmup > 0 {
		return "sim"
	}
	return s.Backend
}

// warmupNotes says where a run's warm-up is not what its settings suggest.
func warmupNotes(s *experiment.Settings) (notes []string) {
	w := &s.Workload
	if w.WarmsInSimulator() && w.Warmup > 0 && len(s.Commands) > 0 {
		notes = append(notes, fmt.Sprintf("the simulator cannot stand in for commands, so the warm-up runs on %s, in real time", s.Backend))
	}
	if w.AutoWarmup() && w.Swaps() != nil {
		notes = append(notes, fmt.Sprintf("the caches settle on a fixed popularity, and the swaps begin %d objects before counting; "+
			"give workload.warmup a count to have them all through the warm-up", w.Warmup))
	}
	if _, span := w.Spans(); span < w.Freshness && w.Warmup > 0 {
		notes = append(notes, fmt.Sprintf("the measurement lasts %v, which is less than workload.freshness; chunks that were stored together "+
			"go stale together, so it may see too few or too many of them; measure for longer", span.Round(time.Millisecond)))
	}
	return notes
}

// run warms up a network that has just been configured.
func (w *warmup) run(ctx context.Context, network backend.Network) (err error) {
	w.on = warmupBackend(w.plan.Settings)
	if emulated, ok := network.(backend.Successor); ok && w.on == "sim" {
		w.twin, err = sim.WarmUp(ctx, w.plan, emulated, w.play)
		return err
	}
	return w.play(ctx, network)
}

func (w *warmup) play(ctx context.Context, network backend.Network) error {
	load := &w.plan.Settings.Workload
	w.history.Freshness, w.history.Lifetime = load.Freshness, load.Lifetime
	if load.AutoWarmup() && load.Lifetime > 0 {
		return w.playAfterTrial(ctx, network)
	}
	if load.AutoWarmup() {
		err := w.playRounds(ctx, network, w.settled)
		if err != nil || load.Swaps() == nil {
			return err
		}
	}
	return w.playCount(ctx, network)
}

func (w *warmup) settled() bool {
	return w.rounds > 0 && w.plan.Preloaded() || w.rounds >= leastRounds && w.history.Settled()
}

// playAfterTrial is the automatic warm-up where objects come and go. Its births must lead
// up to those of the measurement, so its length must be known before it starts. Rounds on
// another network find that.
func (w *warmup) playAfterTrial(ctx context.Context, network backend.Network) error {
	quiet := *w.plan
	quiet.Printed = nil
	trial := &warmup{plan: &quiet, history: w.history, progress: func(share float64) { w.progress(share / 2) }}
	other, err := sim.Configure(ctx, &quiet)
	if err != nil {
		return err
	}
	if err := trial.playRounds(ctx, other, trial.settled); err != nil {
		return err
	}
	w.found, w.limited = new(w.plan.WarmupOf(trial.objects)), trial.limited
	return w.playPhase(ctx, network, w.found, trial.objects, func(share float64) { w.progress((1 + share) / 2) })
}

// playCount plays the planned warm-up. After rounds, that is where popularity swaps begin.
func (w *warmup) playCount(ctx context.Context, network backend.Network) error {
	if w.plan.Settings.Workload.Warmup == 0 {
		return nil
	}
	phase := w.plan.Warmup
	phase.From = w.span
	return w.playPhase(ctx, network, &phase, w.plan.Settings.Workload.Warmup, w.progress)
}

// playRounds doubles the warm-up's length until that is enough, or at its limit.
func (w *warmup) playRounds(ctx context.Context, network backend.Network, enough func() bool) error {
	load := &w.plan.Settings.Workload
	limit := load.MostWarmup()
	var round *plan.Phase
	for !enough() {
		next := max(w.objects, firstRoundChunks/load.Chunks, leastFirstRound)
		objects := min(next, limit-w.objects)
		before := w.objects
		round = w.plan.Round(w.rounds, objects, round)
		err := w.playPhase(ctx, network, round, objects, func(share float64) {
			// Its end is not known, so the share only ever comes nearer to 1.
			done := float64(before) + share*float64(objects)
			w.progress(done / (done + float64(expectedWarmup(w.plan.Settings))))
		})
		if w.rounds++; err != nil {
			return err
		}
		if w.objects == limit {
			// A round that was cut short is too short to show that the caches have settled.
			w.limited = 2*objects < next || !enough()
			return nil
		}
	}
	return nil
}

func (w *warmup) playPhase(ctx context.Context, network backend.Network, p *plan.Phase, objects int, progress func(float64)) error {
	if err := network.Play(ctx, p, func(share float64) { progress(min(share, 1)) }); err != nil {
		return err
	}
	counts, _, err := network.Collect(ctx)
	w.history.Add(counts, p.Span)
	w.objects, w.span = w.objects+objects, w.span+p.Span
	return err
}

// simulated returns a simulated network that has been through the same warm-up.
func (w *warmup) simulated(ctx context.Context) (backend.Network, error) {
	if w.twin != nil {
		return w.twin, nil
	}
	network, err := sim.Configure(ctx, w.plan)
	if err != nil {
		return nil, err
	}
	again := &warmup{plan: w.plan, progress: func(float64) {}}
	if w.found != nil {
		return network, again.playPhase(ctx, network, w.found, w.objects, again.progress)
	}
	if err := again.playRounds(ctx, network, func() bool { return again.rounds == w.rounds }); err != nil || again.objects == w.objects {
		return network, err
	}
	return network, again.playCount(ctx, network)
}

// describe records the warm-up, and whether the measured phase found the caches settled.
func (w *warmup) describe(r *results.Run, o *results.Observation) {
	r.Warmup, r.WarmupOn, r.WarmupLimited = new(w.objects), w.on, w.limited
	if load := &w.plan.Settings.Workload; len(w.plan.Settings.Events) > 0 || load.Swaps() != nil || load.Flash() != nil {
		return
	}
	if w.plan.Preloaded() {
		r.Steady = "yes"
		return
	}
	counts := make([]tally.Node, len(o.Nodes))
	for i := range o.Nodes {
		counts[i] = o.Nodes[i].Node
	}
	w.history.Add(counts, o.Span)
	if r.Steady, r.Unsettled = "yes", w.history.Doubt(w.limited); r.Unsettled != "" {
		r.Steady = "no"
	}
}

// measured returns the phase that follows the warm-up.
func (w *warmup) measured() *plan.Phase {
	phase := w.plan.Measure
	if w.rounds > 0 || w.found != nil {
		phase.From = w.span
	}
	return &phase
}

// expectedWarmup returns the objects of a run's warm-up, or of a typical automatic one.
func expectedWarmup(s *experiment.Settings) int {
	const typicalObjects = 640_000
	if w := &s.Workload; w.AutoWarmup() {
		return min(w.MostWarmup(), typicalObjects)
	}
	return s.Workload.Warmup
}
