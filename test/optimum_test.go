package test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/results"
)

// hopNoise is four standard errors of a run's mean hops, at most, if no request has more
// than the given hops. The chunks of an object count as one request.
func hopNoise(mostHops, objects float64) float64 { return 4 * (mostHops - 1) / 2 / math.Sqrt(objects) }

func optimumOf(t *testing.T, r *results.Run) *results.Optimum {
	t.Helper()
	if r.Optimum == nil {
		t.Fatalf("run %d has no optimum: %s", r.Number, r.NoOptimum)
	}
	return r.Optimum
}

// neverSteering returns the strategies whose requests keep to their routes.
func neverSteering() []string {
	return slices.DeleteFunc(allStrategies(), func(name string) bool {
		choice, _ := strategy.Parse(name) // it is registered
		return choice.Cooperates() && name != "mpc"
	})
}

func asOptimumRow(r row) []string {
	return []string{
		"backend=sim", "topology=testdata/" + r["topology"] + ".graphml", "cache.size=" + r["cache"],
		"workload.catalog=" + r["catalog"], "workload.popularity=zipf,alpha=" + r["alpha"],
	}
}

const longestOraclePath = 8

func TestOracleOfTheOptimum(t *testing.T) {
	t.Parallel()
	requests := 20_000
	if *full {
		requests = 2_000_000
	}
	for _, want := range parseCSV(t, readFile(t, "testdata/optimum.csv")) {
		t.Run(want["topology"]+" alpha="+want["alpha"], func(t *testing.T) {
			r := run(t, append(asOptimumRow(want), "cache.strategy=optimal", "workload.warmup=0", fmt.Sprint("workload.requests=", requests))...).runs[0]
			const rounding = 1e-5 // of the file
			o, possible := optimumOf(t, r), want.number("mean_hops_uncached")-want.number("mean_hops_least")
			saved, bound := o.UncachedHops-o.MeanHops, o.Bound*o.UncachedHops
			t.Logf("it saves %.5f of the exact optimum, and its bound is %.5f", saved/possible, bound/possible)
			if saved < 0.99*possible || saved > possible+rounding || bound < possible-rounding || bound > 1.01*possible {
				t.Errorf("it saves %v hops with a bound of %v; the optimum saves %v", saved, bound, possible)
			}
			near(t, "the hops without caches", o.UncachedHops, want.number("mean_hops_uncached"), rounding)
			near(t, "the measured hops", r.Metrics["mean_hops"], o.MeanHops, hopNoise(longestOraclePath, float64(requests)))
			if r.Metrics["cache_writes"] != 0 || r.Steady != "yes" || !r.Reference {
				t.Errorf("%v writes, steady %q, reference %v", r.Metrics["cache_writes"], r.Steady, r.Reference)
			}
		})
	}
}

func TestOracleThatOnlySteeringBeatsTheOptimum(t *testing.T) {
	t.Parallel()
	rows, requests, warmup := []row{{"topology": "rings", "cache": "4", "catalog": "100", "alpha": "1.2"}}, 4000, 2000
	if *full {
		rows, requests, warmup = parseCSV(t, readFile(t, "testdata/optimum.csv")), 200_000, 400_000
	}
	for _, settings := range rows {
		// Counting every request brings on-path strategies nearest to the optimum.
		f := run(t, append(asOptimumRow(settings), "cache.replacement=perfect-lfu", fmt.Sprint("workload.warmup=", warmup),
			fmt.Sprint("workload.requests=", requests), "sweep.cache.strategy=["+strings.Join(neverSteering(), ",")+"]")...)
		var best float64
		for _, r := range f.runs {
			best = max(best, r.Metrics["share_of_optimum"])
			if o := optimumOf(t, r); r.Metrics["mean_hops"] < o.MeanHops-hopNoise(longestOraclePath, float64(requests)) {
				t.Errorf("%v: %s has %v hops, and the optimum %v", settings, r.Strategy, r.Metrics["mean_hops"], o.MeanHops)
			}
		}
		if t.Logf("%v: the best share is %.4f", settings, best); best < 0.9 {
			t.Errorf("%v: with a best share of %v, the comparison shows little", settings, best)
		}
	}
}

func TestTwinOfOptimalOnEveryBackend(t *testing.T) {
	t.Parallel()
	backends := []string{"netns"}
	if *full {
		backends = append(backends, "workers", "docker")
	}
	for _, backend := range backends {
		t.Run(backend, func(t *testing.T) {
			// Nothing depends on time, so the twin is equal however slow the host is, but for aggregation.
			f := run(t, append(on(t, backend), "topology=ring,routers=4", "producers=[r0, r1]", "cache.strategy=optimal", "cache.replacement=s3fifo",
				"cache.size=25", "workload.catalog=500000000", "workload.popularity=zipf,alpha=1.3", "workload.chunks=2", "workload.timeout=10s",
				"sweep.workload.warmup=[0, auto]", "workload.requests=200", "twin=true")...)
			for _, r := range f.runs {
				accounted(t, r)
				near(t, "the hops", r.Metrics["mean_hops"], r.Twin["mean_hops"], 0)
				near(t, "the hops", r.Metrics["mean_hops"], optimumOf(t, r).MeanHops, hopNoise(4, 200))
				near(t, "the cached chunks", sum(slices.DeleteFunc(f.table(t, fmt.Sprintf("%04d/nodes.csv", r.Number)), func(n row) bool { return n["role"] != "router" }), "cached"), 100, 0)
			}
		})
	}
}

func TestResultsShowTheShareOfTheOptimumWhereItHolds(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out")
	status, text := finish(t, command(runArgs(out, "backend=sim", "workload.warmup=1000", "workload.requests=1000", "sweep.links.loss=[0%, 1e-6%, 5%]")...))
	f := open(t, out)
	for _, want := range []string{"share of optimum", "never steer a request", "No share of optimum in 1 of 3 runs: over 0.1% of the requests were sent again"} {
		if status != 0 || !strings.Contains(text, want) || !strings.Contains(string(f.file(t, "report.html")), want) {
			t.Errorf("the terminal or the report lacks %q; exit status %d:\n%s", want, status, text)
		}
	}
	rows := f.table(t, "summary.csv")
	near(t, "the share", rows[0].number("share_of_optimum"), rows[0].number("hop_reduction")/rows[0].number("optimum_hop_reduction"), 1e-4)
	if share := rows[2]["share_of_optimum"]; share != "" {
		t.Errorf("with lost packets the share is %s", share)
	}
	drawn := slices.DeleteFunc(f.table(t, "figures/mean_hops-by-links_loss.csv"), func(r row) bool { return !strings.HasPrefix(r["policy"], "optimum") })
	near(t, "the sum of the optimum's two points", sum(drawn, "mean_hops"), 2*rows[0].number("optimum_mean_hops"), 1e-4)
}
