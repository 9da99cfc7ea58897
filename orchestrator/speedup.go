package orchestrator

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

const (
	pilotLength = time.Second
	mostPilots  = 6      // for one kind of run
	firstPace   = 10_000 // packets over links a second, which any host should hold
	// A timeout much shorter on the wall clock would fire on the host's hiccups.
	shortestTimeout = 10 * time.Millisecond
)

func automatic(r *experiment.Run) bool { return r.Speedup == 0 && backends[r.Backend].Realtime() }

// keptSpeedup returns the automatic speedup of the folder's runs, or 0 if none has one or it
// is to be found anew.
func (s *sweep) keptSpeedup(e *experiment.Experiment) float64 {
	if s.Redo || s.pace != nil {
		return 0
	}
	for _, done := range s.folder.Runs() {
		if done.Number <= len(e.Runs) && automatic(e.Runs[done.Number-1]) {
			return done.Speedup
		}
	}
	return 0
}

// findSpeedup returns the speedup for runs that leave it to us: one that this
// host holds in short pilots of each kind of run. A resumed sweep keeps its own.
func (s *sweep) findSpeedup(ctx context.Context, e *experiment.Experiment, todo []*job) (float64, error) {
	if kept := s.keptSpeedup(e); kept > 0 || !slices.ContainsFunc(todo, func(j *job) bool { return automatic(j.Run) }) {
		return kept, nil
	}
	s.note("finding a speedup that this host can hold")
	speedup := math.Inf(1)
	tried := map[string]bool{}
	for _, r := range todo {
		unseeded := r.Settings
		unseeded.Seed = 0
		w := &r.Workload
		kind := fmt.Sprint(r.Backend, unseeded.NetworkID(), r.Cache.Strategy.Name(), w.Rate, w.Chunks, w.Window, w.ChunkSize, w.Timeout)
		if !automatic(r.Run) || tried[kind] {
			continue
		}
		tried[kind] = true
		var err error
		if speedup, err = s.pilot(ctx, *r, speedup); err != nil {
			return 0, fmt.Errorf("find a speedup: %w", err)
		}
	}
	s.note(fmt.Sprintf("speedup: %v", speedup))
	return speedup, nil
}

// pilot returns a speedup up to ceiling at which a run is safe. Its caches are
// cold, so that the load is the highest that the run will see.
func (s *sweep) pilot(ctx context.Context, j job, ceiling float64) (float64, error) {
	n, err := s.network(&j)
	if err != nil {
		return 0, err
	}
	j.Run = new(*j.Run)
	w := &j.Workload
	w.Trace = nil // leaving a synthetic workload as heavy as its busiest second
	speedup := ceiling
	if math.IsInf(ceiling, 1) {
		speedup = firstPace / (2 * n.MeanHops() * w.Rate * float64(w.Chunks))
	}
	ceiling = results.RoundSpeedup(min(ceiling, float64(w.Timeout)/float64(shortestTimeout)))
	speedup = results.RoundSpeedup(min(speedup, ceiling))

	var held float64
	for range mostPilots {
		w.Warmup, w.Requests = 0, max(1, int(w.Rate*speedup*pilotLength.Seconds()))
		m, err := s.runAlone(ctx, &j, speedup)
		if err != nil {
			return 0, err
		}
		next := results.RoundSpeedup(min(speedup*min(m.Headroom(), 10), ceiling))
		if f := m.Fidelity(); f.SuggestedSpeedup > 0 || f.StallMs > 0 {
			// One stall of the host can spoil so short a run: step down gently.
			next = max(f.SuggestedSpeedup, results.RoundSpeedup(speedup/4))
			ceiling = next
		} else if held = speedup; next <= speedup {
			return max(next, results.RoundSpeedup(speedup/2)), nil
		}
		if next <= held {
			break
		}
		speedup = next
	}
	if held == 0 {
		return speedup, nil
	}
	return held, nil
}

// runAlone makes a run that is not recorded, on a network of its own.
func (s *sweep) runAlone(ctx context.Context, j *job, speedup float64) (*measurement, error) {
	network, err := s.build(ctx, j, speedup)
	if err != nil {
		return nil, err
	}
	m, err := network.run(ctx, j, nil, func(float64) {}, func(string) {})
	return m, errors.Join(err, network.close())
}
