package test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/seed"
)

func TestOracleOffPath(t *testing.T) {
	t.Parallel()
	for _, r := range parseCSV(t, readFile(t, "testdata/icarus-off-path.csv")) {
		seeds, name := 3, r["strategy"]
		if !*full {
			if seeds = 1; r["alpha"] != "1.2" || !slices.Contains([]string{"nrr", "hash,return=hybrid-am", "hash,local=path"}, name) {
				continue
			}
		}
		t.Run(rowName(r), func(t *testing.T) {
			runs := run(t, replacing(asIcarus(r), "workload.requests=100000", "backend=sim", fmt.Sprint("repeat=", seeds))...).runs
			hits, hops := mean(runs, "hit_ratio"), mean(runs, "mean_hops")
			t.Logf("hit ratio %+.4f, hops %+.4f from Icarus", hits-r.number("hit_ratio"), hops-r.number("mean_hops"))
			near(t, "the hit ratio", hits, r.number("hit_ratio"), 0.01)
			// Under hash routing, hops depend on who happens to own the top objects.
			if !strings.HasPrefix(name, "hash") {
				near(t, "the mean of hops", hops, r.number("mean_hops"), 0.05)
			}
		})
	}
}

// With a radius that covers the network and no delay, flood finds what nrr is told.
func TestFloodComesToNRRAndPaysForIt(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "topology=testdata/rings.graphml", "links.delay=0", "cache.size=10", "workload.catalog=500", "workload.warmup=500", "workload.requests=2500",
		`sweep.cache.strategy=[nrr, "flood,radius=10", "flood,radius=1", lce]`)
	ideal, wide, narrow, lce := f.runs[0].Metrics, f.runs[1].Metrics, f.runs[2].Metrics, f.runs[3].Metrics
	near(t, "flood's hit ratio", wide["hit_ratio"], ideal["hit_ratio"], 0.01) // they break ties differently
	near(t, "flood's hops", wide["mean_hops"], ideal["mean_hops"], 0.05)
	if hits := narrow["hit_ratio"]; hits <= lce["hit_ratio"] || hits >= wide["hit_ratio"] || narrow["control_per_request"] >= wide["control_per_request"] {
		t.Errorf("a radius of 1 gives %v, and of 10 %v", narrow, wide)
	}
	if !f.runs[0].Reference || f.runs[1].Reference {
		t.Error("nrr alone is a reference")
	}
}

// On a line of two routers, the copy at r1 is as near to c0 as the origin is.
func TestATieGoesToTheOriginUnlessAsked(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "topology=line,routers=2", "consumers=all", "cache.nodes={r0: 0}", traceOf(t, "time,object,consumer\n0,1,c1\n1,1,c0\n"),
		`sweep.cache.strategy=[nrr, flood, "nrr,tie=cache", "flood,tie=cache"]`)
	for i, r := range f.runs {
		near(t, r.Strategy+"'s hits", r.Metrics["cache_hits"], float64(i/2), 0)
	}
}

// c1 is one slow link from the copy at r0, and two quick ones.
func TestNRRGoesByTheRoutingMetric(t *testing.T) {
	t.Parallel()
	trace := traceOf(t, "time,object,consumer\n0,1,c0\n1,1,c1\n")
	graph := writeScript(t, "net.json", `{"nodes": [{"id": "r0"}, {"id": "r1"}, {"id": "r2"}, {"id": "r3"},
		{"id": "c0", "role": "consumer"}, {"id": "c1", "role": "consumer"}, {"id": "p0", "role": "producer"}],
		"links": [{"source": "r0", "target": "r1"}, {"source": "r1", "target": "r2"}, {"source": "r2", "target": "r0"}, {"source": "r0", "target": "r3"},
		{"source": "c0", "target": "r0"}, {"source": "c1", "target": "r1"}, {"source": "p0", "target": "r3"}]}`)
	f := run(t, "backend=sim", "topology="+graph, "links.delay=1ms", "links.each=[{between: [r0, r1], delay: 9ms}]", "cache.strategy=nrr",
		trace, "sweep.routing=[hops, delay]")
	for i, second := range []float64{2, 3} {
		near(t, "the mean of hops", f.runs[i].Metrics["mean_hops"], (3+second)/2, 1e-9)
	}
}

// inTurns writes a request a second. Its consumers take turns.
func inTurns(t *testing.T, objects []int, consumers int) string {
	var b strings.Builder
	b.WriteString("time,object,consumer\n")
	for i, object := range objects {
		fmt.Fprintf(&b, "%d,%d,c%d\n", i, object, i%consumers)
	}
	return traceOf(t, b.String())
}

// The textbook's reference string, with each page one higher. Three frames give 9 faults, and LRU 12.
// Declining page 4, which is asked for once, saves one more.
func TestBeladyOnAWorkedExample(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "topology=line,routers=1", "cache.size=3", inTurns(t, []int{8, 1, 2, 3, 1, 4, 1, 5, 3, 4, 1, 4, 3, 2, 3, 1, 2, 8, 1, 2}, 1),
		`sweep.cache.replacement=[lru, "belady,newcomer=admit", belady]`)
	for i, faults := range []float64{12, 9, 8} {
		if r := f.runs[i]; r.Metrics["cache_hits"] != 20-faults || r.Reference != (i > 0) {
			t.Errorf("%s: %v hits, want %v; a reference: %v", r.Replacement, r.Metrics["cache_hits"], 20-faults, r.Reference)
		}
	}
}

// slowBelady searches the rest of the requests at every miss. It counts the hits from a place on.
func slowBelady(requests []int, size, from int) (hits float64) {
	var cache []int
	for i, object := range requests {
		if slices.Contains(cache, object) {
			if i >= from {
				hits++
			}
		} else if cache = append(cache, object); len(cache) > size {
			wait := func(o int) uint { return uint(slices.Index(requests[i+1:], o)) } // -1 is the longest
			victim := 0
			for k := range cache {
				if wait(cache[k]) > wait(cache[victim]) {
					victim = k
				}
			}
			cache = slices.Delete(cache, victim, victim+1)
		}
	}
	return hits
}

func TestBeladyMatchesASearchOfTheTrace(t *testing.T) {
	t.Parallel()
	const size, warmup, chunks = 12, 200, 2
	rng, objects := seed.Stream(1, "belady", 0), make([]int, 1200)
	var seen [2][]int // the chunks, by consumer
	for i := range objects {
		objects[i] = 1 + rng.IntN(1+rng.IntN(60))
		seen[i%2] = append(seen[i%2], chunks*objects[i], chunks*objects[i]+1)
	}
	want := slowBelady(seen[0], size, warmup) + slowBelady(seen[1], size, warmup)
	common := []string{"backend=sim", "topology=tree,fanout=2,depth=2", inTurns(t, objects, 2), fmt.Sprint("cache.size=", size), fmt.Sprint("workload.warmup=", warmup),
		fmt.Sprint("workload.chunks=", chunks), "workload.window=1"}
	near(t, "the hits at the edge", run(t, append(common, "cache.strategy=edge", "cache.replacement=belady")...).runs[0].Metrics["cache_hits"], want, 0)
	for _, r := range run(t, append(common, "cache.nodes={r0: 0}", "sweep.cache.replacement=[belady, all]")...).runs {
		if hits := r.Metrics["cache_hits"]; hits > want || (hits == want) != r.Reference {
			t.Errorf("%s has %v hits, and the best possible is %v", r.Replacement, hits, want)
		}
	}
}

func TestReferencesAndFormsAreRefusedWithTheReason(t *testing.T) {
	t.Parallel()
	trace, fault := inTurns(t, []int{1, 2, 1}, 1), "events=[{at: 1s, router: r0, do: kill}]"
	for want, settings := range map[string][]string{
		"only the simulator can; use --backend sim, or flood": {"cache.strategy=nrr", "sweep.backend=[sim, netns]"},
		"events that change the routes":                       {"backend=sim", "cache.strategy=nrr", fault},
		"give workload.trace":                                 {"backend=sim", "cache.nodes.r0.replacement=belady"},
		"belady knows the requests to come":                   {"cache.replacement=belady", trace},
		"remove the events":                                   {"backend=sim", "cache.replacement=belady", trace, fault},
		`pass the caches of "r1" and "r0"`:                    {"backend=sim", "topology=tree,fanout=2,depth=2", "cache.replacement=belady", trace},
		"use the strategy lce or edge, not prob":              {"backend=sim", "topology=line,routers=1", "cache.strategy=prob", "cache.replacement=belady", trace},
		"use forwarding: best-route":                          {"backend=sim", "cache.replacement=belady", trace, "forwarding=ecmp"},
		"remove workload.freshness":                           {"backend=sim", "cache.replacement=belady", trace, "workload.freshness=1s"},
		"share has no effect":                                 {"cache.strategy=hash,share=0.5"},
		"stretch has no effect":                               {"cache.strategy=hash,stretch=0.5"},
		"ask=path needs return=symmetric":                     {"cache.strategy=hash,clusters=2,ask=path,return=multicast"},
	} {
		if status, text := finish(t, command(runArgs(filepath.Join(t.TempDir(), "out"), settings...)...)); status != 2 || !strings.Contains(text, want) {
			t.Errorf("%v: exit status %d, want 2 and %q:\n%s", settings, status, want, text)
		}
	}
}
