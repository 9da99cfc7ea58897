package test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cachenet/cachenet/results"
)

func geant(t *testing.T) string { return "topology=" + corpus(t, "zoo/graphml/Geant2012.graphml") }

func TestAnAutomaticWarmupIsAsGoodAsFiveTimesItsLength(t *testing.T) {
	t.Parallel()
	topologies, sizes, strategies := []string{"tree"}, []int{100}, []string{"lce", "prob", "magic", "betweenness"}
	if *full {
		topologies, sizes, strategies = []string{"tree", "Geant2012"}, []int{100, 1000}, allStrategies()
	}
	var cases, unsettled atomic.Int64
	t.Cleanup(func() {
		if t.Logf("%d of %d did not settle", unsettled.Load(), cases.Load()); 10*unsettled.Load() > cases.Load() {
			t.Error("that is over one in ten")
		}
	})
	for _, topology := range topologies {
		for _, size := range sizes {
			for _, strategy := range strategies {
				t.Run(fmt.Sprint(topology, " ", size, " ", strategy), func(t *testing.T) {
					t.Parallel()
					settings := []string{"backend=sim", fmt.Sprint("cache.size=", size), "cache.strategy=" + strategy, "workload.requests=200000"}
					if topology != "tree" {
						settings = append(settings, geant(t))
					}
					cases.Add(1)
					auto := run(t, settings...).runs[0]
					if strategy == "lce" && size == 100 && *auto.Warmup > 100_000 {
						t.Errorf("it warmed up with %d requests", *auto.Warmup)
					}
					if auto.Steady != "yes" {
						unsettled.Add(1)
						t.Logf("not steady after %d: %s", *auto.Warmup, auto.Unsettled)
						return
					}
					long := run(t, append(settings, fmt.Sprint("workload.warmup=", 5**auto.Warmup))...).runs[0]
					t.Logf("%.4f after %d, %+.4f from the longer", auto.Metrics["hit_ratio"], *auto.Warmup, auto.Metrics["hit_ratio"]-long.Metrics["hit_ratio"])
					near(t, "the hit ratio", auto.Metrics["hit_ratio"], long.Metrics["hit_ratio"], 0.005)
				})
			}
		}
	}
}

func TestColdCachesAreNotSteady(t *testing.T) {
	t.Parallel()
	butterfly := []string{"topology=butterfly", "workload.chunks=4", "workload.rate=500", "workload.requests=10000"}
	for name, settings := range map[string][]string{
		"the demo":     {"sweep.cache.strategy=[lcd,betweenness]"},
		"large caches": {"sweep.cache.size=[1000,5000]", `sweep.cache.strategy=[lce,lcd,"prob,p=0.01"]`},
		"butterfly":    append(butterfly, "cache.strategy=probcache-plus"),
		"Geant":        {"cache.size=400", "sweep.cache.strategy=[lcd,probcache-plus]"},
		"a slow timer": {"cache.strategy=dcm,period=60s"},
	} {
		t.Run(name, func(t *testing.T) {
			if name == "Geant" {
				settings = append(settings, geant(t))
			}
			f := run(t, append(settings, "backend=sim", "workload.warmup=10000", "repeat=3", "--strict")...)
			for i, r := range f.table(t, "summary.csv") {
				if r["steady"] != "no" || r["warmup"] != "10000" || r["fidelity"] != "ok" || f.runs[i].Unsettled == "" {
					t.Errorf("%s with caches of %s, seed %s: steady %q after %s", r["strategy"], r["cache_size"], r["seed"], r["steady"], r["warmup"])
				}
			}
		})
	}
}

func TestSettledCachesAreSteady(t *testing.T) {
	t.Parallel()
	cases := [][]string{{"cache.strategy=lce", "workload.warmup=10000"}, {"cache.strategy=lce"}}
	if *full {
		cases = append(cases, []string{"cache.strategy=lcd"}, []string{"cache.strategy=mcd", "workload.warmup=500000"}, []string{"cache.size=400", "cache.strategy=lcd", geant(t)})
	}
	for _, settings := range cases {
		runs := run(t, append(settings, "backend=sim", "repeat=20")...).runs
		steady := slices.DeleteFunc(runs, func(r *results.Run) bool { return r.Steady != "yes" })
		if t.Logf("%v: %d of 20", settings, len(steady)); len(steady) < 19 {
			t.Error("too few are steady")
		}
	}
}

func TestTheLimitEndsAWarmup(t *testing.T) {
	t.Parallel()
	r := run(t, "backend=sim", "cache.strategy=lcd", "cache.size=1000", "workload.chunks=2", "workload.warmup_limit=50001").runs[0]
	if *r.Warmup != 25000 || !r.WarmupLimited || r.Steady != "no" {
		t.Errorf("warm-up %d, limited %v, steady %q", *r.Warmup, r.WarmupLimited, r.Steady)
	}
}

// With a tenth of the head swapped each second, the requests for one object show any shift.
func TestMeasuredRequestsDoNotDependOnTheWarmup(t *testing.T) {
	t.Parallel()
	common := []string{"backend=sim", "workload.swap_share=10%", "workload.swap_every=1s", "watch=2", "workload.catalog=1000", "cache.size=30"}
	f := run(t, append(common, "sweep.cache.strategy=[lce,lcd]")...)
	if a, b := f.runs[0], f.runs[1]; *a.Warmup == *b.Warmup || a.Steady != "" {
		t.Fatalf("warm-ups of %d and %d, steady %q", *a.Warmup, *b.Warmup, a.Steady)
	}
	requests := func(f folder, run string) (counts []string) {
		for _, r := range f.table(t, run+"/watch.csv") {
			counts = append(counts, r["requests"])
		}
		return counts
	}
	want := requests(run(t, append(common, "workload.warmup=10000")...), "0001")
	if !slices.Equal(requests(f, "0001"), want) || !slices.Equal(requests(f, "0002"), want) || slices.Max(want) == "0" {
		t.Error(requests(f, "0001"), requests(f, "0002"), want)
	}
}

func TestATraceHasTheLongestAutomaticWarmup(t *testing.T) {
	t.Parallel()
	policies := []string{"backend=sim", "sweep.cache.strategy=[lce,lcd]", "cache.size=300", "workload.warmup_limit=150000"}
	auto := run(t, policies...).runs
	longest := max(*auto[0].Warmup, *auto[1].Warmup)
	export := command(append([]string{"trace"}, runArgs("", policies...)[3:]...)...)
	var notes strings.Builder
	export.Stderr = &notes
	text, err := export.Output()
	if err != nil || *auto[0].Warmup == *auto[1].Warmup || !strings.Contains(notes.String(), fmt.Sprint("workload.warmup: ", longest)) {
		t.Fatal(err, notes.String(), *auto[0].Warmup, *auto[1].Warmup)
	}
	path := filepath.Join(t.TempDir(), "requests.csv")
	if err := os.WriteFile(path, text, 0o666); err != nil {
		t.Fatal(err)
	}
	policies = policies[: len(policies)-1 : len(policies)-1]
	replayed, counted := run(t, append(policies, "workload.trace="+path)...).runs, run(t, append(policies, fmt.Sprint("workload.warmup=", longest))...).runs
	for i, r := range replayed {
		if want := counted[i]; *r.Warmup != longest || r.Metrics["cache_hits"] != want.Metrics["cache_hits"] || r.Metrics["mean_hops"] != want.Metrics["mean_hops"] {
			t.Errorf("%s after %d: %v, want %v", r.Strategy, *r.Warmup, r.Metrics, want.Metrics)
		}
	}
}

// At 20 requests a second, none overtakes another, so the host cannot change an outcome.
// Containers change the host's mounts, so it runs alone.
func TestEmulationGoesOnFromTheSimulatedWarmup(t *testing.T) {
	for _, backend := range []string{"netns", "workers", "docker"} {
		t.Run(backend, func(t *testing.T) {
			t.Parallel()
			settings := []string{
				"topology=line,routers=2", "cache.size=20", "workload.catalog=100", "workload.rate=20", "workload.requests=30", "workload.chunk_size=3000",
				"workload.warmup=100000", "workload.warmup_on=sim", "cache.strategy=prob", "cache.replacement=perfect-lfu",
			}
			got, want := run(t, append(settings, on(t, backend)...)...).runs[0], run(t, append(settings, "backend=sim")...).runs[0]
			accounted(t, got)
			if got.WarmupOn != "sim" || got.Metrics["cache_hits"] < 10 || got.Metrics["cache_hits"] != want.Metrics["cache_hits"] {
				t.Errorf("warmed on %s: %v, want %v", got.WarmupOn, got.Metrics, want.Metrics)
			}
		})
	}
}

func TestAnAutomaticWarmupMayRunOnTheBackend(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	r := run(t, "topology=line,routers=1", "cache.size=1000", "workload.requests=500", "workload.warmup_on=backend", "workload.warmup_limit=1000", "twin=true").runs[0]
	accounted(t, r)
	if r.WarmupOn != "netns" || *r.Warmup != 1000 || r.Steady != "no" {
		t.Errorf("%d objects on %s, steady %q", *r.Warmup, r.WarmupOn, r.Steady)
	}
	near(t, "the origin's load", r.Metrics["origin_load"], r.Twin["origin_load"], 0.01)
}
