package test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// realStrategies leaves out the references, which need more than a name to run.
func realStrategies() []spec.Info { return slices.DeleteFunc(strategy.Kinds(), spec.Info.IsReference) }

func allStrategies() []string { return kindNames(realStrategies()) }

func realReplacements() []spec.Info { return slices.DeleteFunc(store.Kinds(), spec.Info.IsReference) }

func allReplacements() []string { return kindNames(realReplacements()) }

func kindNames(kinds []spec.Info) (names []string) {
	for _, info := range kinds {
		names = append(names, info.Name)
	}
	return names
}

// twinTolerance is wider where routers act on each other's messages, whose order a
// real host may change.
func twinTolerance(t *testing.T, name string) float64 {
	choice, err := strategy.Parse(name)
	if err != nil {
		t.Fatal(err)
	}
	if choice.Cooperates() {
		return 0.02
	}
	return 0.01
}

// length sets the number of requests. With 0 it is left to a trace.
func length(requests int) []string {
	if requests == 0 {
		return nil
	}
	return []string{fmt.Sprint("workload.requests=", requests)}
}

// matchTwins runs strategies on namespaces and in the simulator, both from the state that
// one simulated warm-up reached, and compares them. A run that the host degraded proves
// nothing, and is made again more slowly. One that misses has failed.
func matchTwins(t *testing.T, strategies []string, requests int, speedup float64, settings ...string) {
	needNamespaces(t)
	const tries, leastHitRatio = 4, 0.05
	for try := 1; len(strategies) > 0; try, speedup = try+1, speedup/2 {
		f := run(t, slices.Concat(settings, length(requests), []string{
			"twin=true", "workload.warmup_on=sim", fmt.Sprint("speedup=", speedup), "sweep.cache.strategy=[" + strings.Join(strategies, ",") + "]",
		})...)
		strategies = nil
		for _, r := range f.runs {
			accounted(t, r)
			got, want := r.Metrics["hit_ratio"], r.Twin["hit_ratio"]
			t.Logf("%-14s %.4f, %+.4f from its twin; %s", r.Strategy, got, got-want, r.Fidelity.Verdict)
			if r.Fidelity.Degraded() && try < tries {
				strategies = append(strategies, r.Strategy)
				continue
			}
			near(t, r.Strategy+"'s hit ratio", got, want, twinTolerance(t, r.Strategy))
			if want < leastHitRatio && r.Strategy != "none" {
				t.Errorf("%s hits too seldom for the comparison to show anything", r.Strategy)
			}
		}
	}
}

// slowly spreads requests over many of the strategies' windows and lifetimes, which a high
// speedup makes up for. Within a single lifetime, one swap of two packets can decide for
// the whole run what a cache holds.
var slowly = []string{"workload.rate=200", "workload.timeout=20s", "workload.warmup=20000", "workload.catalog=1000", "cache.size=50"}

func TestTwinOfEveryStrategy(t *testing.T) {
	if !*full {
		matchTwins(t, allStrategies(), 1500, 20, append(slowly, "topology=tree,depth=2", "links.delay=40ms")...)
		return
	}
	for _, topology := range []string{"tree", "butterfly"} {
		t.Run(topology, func(t *testing.T) {
			matchTwins(t, allStrategies(), 5000, 15, append(slowly, "topology="+topology, "links.delay=30ms")...)
		})
	}
}

func TestTwinOnCogent(t *testing.T) {
	cogent := append(slices.Clone(slowly), "topology="+corpus(t, "zoo/graphml/Cogentco.graphml"), "links.delay=30ms")
	if !*full {
		matchTwins(t, []string{"lce", "lcd", "betweenness"}, 3000, 20, append(cogent, "workers=cores")...)
		return
	}
	t.Run("workers", func(t *testing.T) { matchTwins(t, allStrategies(), 8000, 20, append(cogent, "workers=cores")...) })
	t.Run("per-node", func(t *testing.T) { matchTwins(t, allStrategies(), 3000, 5, cogent...) })
}

func TestTwinOfAMillionRequestsOnCogent(t *testing.T) {
	if !*full {
		t.Skip("it takes two minutes: see make verify")
	}
	needNamespaces(t)
	r := run(t, "topology="+corpus(t, "zoo/graphml/Cogentco.graphml"), "workers=cores", "twin=true", "workload.rate=10000", "workload.requests=1000000").runs[0]
	accounted(t, r)
	t.Logf("%.4f, %+.4f from its twin, in %.0f s; %+v", r.Metrics["hit_ratio"], r.Metrics["hit_ratio"]-r.Twin["hit_ratio"], r.Seconds.Measure, r.Fidelity)
	near(t, "the hit ratio", r.Metrics["hit_ratio"], r.Twin["hit_ratio"], 0.005)
}
