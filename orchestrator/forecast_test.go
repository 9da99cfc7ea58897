package orchestrator

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/sim"
	"github.com/cachenet/cachenet/results"
)

// withSettings loads an experiment of key=value settings, which simulates without a warm-up unless they say otherwise.
func withSettings(t *testing.T, settings ...string) *experiment.Experiment {
	t.Helper()
	var keys []experiment.Override
	for _, s := range slices.Concat(settings, []string{"backend=sim", "workload.warmup=0"}) {
		key, value, _ := strings.Cut(s, "=")
		if !slices.ContainsFunc(keys, func(o experiment.Override) bool { return o.Key == key }) {
			keys = append(keys, experiment.Override{Key: key, Values: []string{value}})
		}
	}
	e, err := experiment.Load("", keys)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func forecastOf(t *testing.T, settings ...string) *Forecast {
	t.Helper()
	f, err := Check(t.Context(), withSettings(t, settings...))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestForecastCountsEveryRun(t *testing.T) {
	// Each run writes seven files, and waits for the disk after each.
	if f := forecastOf(t, "workload.requests=1", "repeat=1000"); f.Seconds < 2 {
		t.Errorf("%v s for a thousand runs", f.Seconds)
	}
}

func TestForecastOfDownloadsMatchesTheSimulator(t *testing.T) {
	for _, settings := range [][]string{
		{"workload.window=1"},
		{"workload.window=8", "links.delay=20ms"},
		{"workload.window=32", "links.bandwidth=2Mbit/s"},
	} {
		e := withSettings(t, append(settings, "workload.chunks=500", "workload.requests=1")...)
		var took float64
		if _, err := Run(t.Context(), e, Options{Out: t.TempDir(), Finished: func(r *results.Run, _ string) { took = r.Metrics["download_mean_ms"] / 1000 }}); err != nil {
			t.Fatal(err)
		}
		jobs := newJobs(e.Runs)
		if _, err := new(planner).planHere(t.Context(), jobs); err != nil {
			t.Fatal(err)
		}
		jobs[0].Backend = "netns"
		if _, counting := jobs[0].phases(&jobs[0].Settings, 1); counting < 0.9*took || counting > 1.1*took {
			t.Errorf("%v: %v s is forecast, and the download takes %v", settings, counting, took)
		}
	}
}

func TestForecastSaysWhatItCannotKnow(t *testing.T) {
	script := filepath.Join(t.TempDir(), "all.star")
	if err := os.WriteFile(script, []byte("def keep(router, data):\n    return True\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		settings     []string
		time, memory string
	}{
		{nil, "", ""},
		{[]string{"cache.strategy=hash"}, "", ""},
		{[]string{"workload.warmup=auto"}, "automatic warm-up", ""},
		{[]string{"cache.strategy=catt"}, "catt", "catt"},
		{[]string{"cache.strategy=catt", "backend=netns"}, "", "catt"},
		{[]string{"cache.strategy=" + script}, "scripts", "scripts"},
		{[]string{"forwarding=multicast"}, "multicast", ""},
		{[]string{"links.bandwidth=1Mbit/s", "backend=netns"}, "overloaded", ""},
	} {
		f := forecastOf(t, c.settings...)
		says := func(doubts []string, word string) bool {
			return (doubts == nil) == (word == "") && strings.Contains(strings.Join(doubts, "\n"), word)
		}
		if !says(f.TimeDoubts, c.time) || !says(f.MemoryDoubts, c.memory) {
			t.Errorf("%v: %q and %q", c.settings, f.TimeDoubts, f.MemoryDoubts)
		}
	}
	for _, name := range steeringOnly {
		if choice, err := strategy.Parse(name); err != nil || !choice.Cooperates() {
			t.Errorf("%s is no cooperative strategy: %v", name, err)
		}
	}
}

func TestCooperationTakesLittleMemoryToPlan(t *testing.T) {
	live := func() float64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&m)
		return float64(m.HeapAlloc)
	}
	taken := func(strategy string) float64 {
		before := live()
		jobs := newJobs(withSettings(t, "topology=barabasi-albert,routers=800", "producers=random,count=200", "cache.strategy="+strategy).Runs)
		if _, err := new(planner).planHere(t.Context(), jobs); err != nil {
			t.Fatal(err)
		}
		network, err := sim.Configure(t.Context(), jobs[0].setup.Run(&jobs[0].Settings))
		if err != nil {
			t.Fatal(err)
		}
		defer runtime.KeepAlive(network)
		return live() - before
	}
	plain := taken("lce")
	for _, strategy := range []string{"cphr", "hash", "catt"} {
		if bytes := taken(strategy); bytes > 1.4*plain {
			t.Errorf("%s holds %.0f bytes before any request, and lce %.0f", strategy, bytes, plain)
		}
	}
}

func TestAnInterruptedPlanIsNoInputError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, withSettings(t)); !errors.Is(err, context.Canceled) || errors.As(err, new(InputError)) {
		t.Error(err)
	}
}
