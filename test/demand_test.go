package test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/model"
	"github.com/cachenet/cachenet/results"
)

// exported returns the requests of a workload.
func exported(t *testing.T, settings ...string) []row {
	t.Helper()
	_, table, _ := strings.Cut(string(readFile(t, strings.TrimPrefix(export(t, settings...), "workload.trace="))), "\n")
	return parseCSV(t, []byte(table))
}

func TestSkewedConsumersFollowZipfInAnOrderFromTheSeed(t *testing.T) {
	t.Parallel()
	const requests, own = 20_000, 0.25
	f := run(t, "backend=sim", "topology=tree,depth=4", "workload.consumer_skew=1", "workload.consumers={c0: {rate: 500}}", "workload.warmup=0", "repeat=3")
	busiest := map[int]bool{}
	for _, number := range []string{"0001", "0002", "0003"} {
		var shares []float64
		for _, r := range f.table(t, number+"/nodes.csv") {
			if r["role"] == "consumer" {
				shares = append(shares, r.number("requests")/requests)
			}
		}
		near(t, "the share of the consumer with its own rate", shares[0], own, 0.012)
		busiest[slices.Index(shares, slices.Max(shares[1:]))] = true
		others := slices.Sorted(slices.Values(shares[1:]))
		slices.Reverse(others)
		for k, p := range model.Zipf(len(others), 1, 0) {
			near(t, "a skewed share", others[k], (1-own)*p, 4*math.Sqrt(p/requests))
		}
	}
	if len(busiest) == 1 {
		t.Error("every seed has the same busiest consumer")
	}
}

func TestNearbyConsumersShareARanking(t *testing.T) {
	t.Parallel()
	objects := map[string]string{}
	for _, r := range exported(t, "topology=tree,depth=4", "workload.catalog=5e8", "workload.popularity=weights,of=1", "workload.regions=2",
		"workload.regional_share=100%", "workload.consumers={c0: {region: 2}}", "workload.warmup=0", "workload.requests=400") {
		objects[r["consumer"]] = r["object"]
	}
	left, right := objects["c1"], objects["c7"]
	want := map[string]string{"c0": right, "c1": left, "c2": left, "c3": left, "c4": right, "c5": right, "c6": right, "c7": right}
	if diff := cmp.Diff(want, objects); diff != "" || left == right {
		t.Error(objects, diff)
	}
}

// In a huge catalog the regional ranks of two regions have different objects, so a cache above
// both sees each of those twice, at half the rate.
func TestACacheAboveTwoRegionsFollowsChe(t *testing.T) {
	t.Parallel()
	const ranks, size = 200, 50
	var p []float64
	for i, share := range model.Zipf(ranks, 0, 0) {
		if p = append(p, share/float64(1+i%2)); i%2 == 1 {
			p = append(p, share/2)
		}
	}
	f := run(t, "backend=sim", "topology=tree,depth=2", "links.delay=0s", "cache.size=0", "cache.nodes.r0=50", "workload.catalog=5e8",
		"workload.popularity=weights,of="+strings.Repeat("1 ", ranks), "workload.regions=2", "workload.warmup=1000", "workload.requests=60000")
	near(t, "the hit ratio", f.runs[0].Metrics["hit_ratio"], model.Che(p, size), 0.006)
}

// A cache that holds some objects for good hits exactly the requests for those.
func TestHitRatiosByObjectChunkAndByteFollowTheDrawnSizes(t *testing.T) {
	t.Parallel()
	const warmup = 300
	settings := []string{"backend=sim", "topology=tree,depth=1", "workload.catalog=20", "workload.object_size=uniform,min=1B,max=8000B",
		"cache.size=100%", "cache.strategy=static,objects=1-5", "workload.warmup=300", "workload.requests=2000"}
	hits, all := map[string]float64{}, map[string]float64{}
	for _, r := range exported(t, settings...)[warmup:] {
		for metric, amount := range map[string]float64{"object_hit_ratio": 1, "byte_hit_ratio": r.number("size"), "hit_ratio": math.Ceil(r.number("size") / 1024)} {
			if all[metric] += amount; r.number("object") <= 5 {
				hits[metric] += amount
			}
		}
	}
	r := run(t, settings...).runs[0]
	for metric := range all {
		near(t, metric, r.Metrics[metric], hits[metric]/all[metric], 1e-9)
	}
	// An object has a k-th chunk if it is larger than k-1 chunks.
	const meanChunks = 8 - (1+2+3+4+5+6+7)*1024/8000.0
	if accounted(t, r); float64(r.CacheSize) != math.Round(20*meanChunks) || !r.SizesDiffer {
		t.Errorf("the cache holds %d chunks; sizes differ: %v", r.CacheSize, r.SizesDiffer)
	}
}

// A copy serves the requests of one freshness period, and the next request finds it stale.
// The first router renews its copy although lcd does not store there.
func TestFreshnessGivesTheHitRatioOfATTLCache(t *testing.T) {
	t.Parallel()
	const rate, freshness = 2000, 0.1
	var want float64
	for _, p := range model.Zipf(100, 0.8, 0) {
		want += p * (rate * p * freshness) / (1 + rate*p*freshness)
	}
	f := run(t, "backend=sim", "topology=tree,depth=2,fanout=1", "links.delay=0s", "workload.catalog=100", "workload.freshness=100ms",
		"workload.warmup=20000", "workload.requests=40000", "sweep.cache.strategy=[lce,lcd,static]")
	for _, r := range f.table(t, "summary.csv") {
		near(t, r["strategy"]+": the hit ratio", r.number("hit_ratio"), want, 0.005)
		near(t, r["strategy"]+": stale lookups", r.number("stale_lookups"), 2*r.number("origin_hits"), 0)
	}
}

func TestAWarmUpOutlastsTheFreshness(t *testing.T) {
	t.Parallel()
	settings := []string{"backend=sim", "topology=tree,depth=1", "workload.catalog=1000", "cache.size=1000", "workload.rate=1000", "workload.freshness=15s", "workload.requests=1000"}
	if r := run(t, append(settings, "workload.warmup=14000")...).runs[0]; r.Steady != "no" {
		t.Errorf("steady is %q before any chunk is stale", r.Steady)
	}
	if r := run(t, append(settings, "workload.warmup_limit=160000")...).runs[0]; *r.Warmup < 8*15*1000 {
		t.Errorf("the warm-up ended after %d objects", *r.Warmup)
	}
}

// An object gets a Poisson number of requests with the mean v, however it fades. A cache
// that never evicts misses only the first, so it misses 1 - e^-v of v.
func TestShotNoiseMissesEachObjectOnce(t *testing.T) {
	t.Parallel()
	const volume = 2000 * 1.0 // of all ranks in a lifetime
	want := 1.0
	for _, p := range model.Zipf(1000, 0.6, 0) {
		want += math.Expm1(-p*volume) / volume
	}
	f := run(t, "backend=sim", "topology=tree,depth=1", "links.delay=0s", "cache.size=1e6", "workload.catalog=1000", "workload.popularity.alpha=0.6",
		"workload.lifetime=1s", "workload.warmup=20000", "workload.requests=50000", "sweep.workload.fade=[exponential,abrupt]")
	for _, r := range f.runs {
		near(t, "the hit ratio", r.Metrics["hit_ratio"], want, 0.006)
	}
}

func TestAnAutomaticWarmUpUnderShotNoiseEqualsItsCount(t *testing.T) {
	t.Parallel()
	settings := []string{"backend=sim", "topology=tree,depth=1", "workload.lifetime=2s", "workload.requests=2000"}
	auto := run(t, settings...).runs[0]
	counted := run(t, append(settings, fmt.Sprint("workload.warmup=", *auto.Warmup))...).runs[0]
	if diff := cmp.Diff(counted.Metrics, auto.Metrics); diff != "" || auto.Steady != "yes" {
		t.Error(auto.Unsettled, diff)
	}
	measured := func(warmup int) (objects []string) {
		for _, r := range exported(t, append(settings, fmt.Sprint("workload.warmup=", warmup))...)[warmup:] {
			objects = append(objects, r["object"])
		}
		return objects
	}
	if !slices.Equal(measured(0), measured(777)) {
		t.Error("the measured requests depend on the warm-up")
	}
}

func TestTwinWithEveryKindOfDemand(t *testing.T) {
	strategies := []string{"lcd"}
	if *full {
		strategies = []string{"lce", "lcd", "magic", "hash", "cls", "dcm"}
	}
	matchTwins(t, strategies, 1500, 20, append(slices.Clone(slowly), "topology=tree,depth=2", "links.delay=40ms", "workload.consumer_skew=1",
		"workload.regions=2", "workload.lifetime=20s", "workload.freshness=2s", "workload.object_size=uniform,min=1B,max=2kB")...)
}

func TestEveryKindOfDemandReplaysFromItsExport(t *testing.T) {
	t.Parallel()
	network := []string{"backend=sim", "topology=tree,depth=3", "producers=random,count=2", "cache.size=50", "cache.strategy=hash", "workload.freshness=100ms"}
	synthetic := slices.Concat(network, []string{"workload.catalog=500", "workload.warmup=2000", "workload.requests=1000",
		"workload.consumer_skew=1", "workload.regions=2", "workload.lifetime=300ms", "workload.object_size=pareto,min=500B,max=30kB"})
	want, got := run(t, synthetic...).runs[0], run(t, append(network, export(t, synthetic...))...).runs[0]
	if accounted(t, want); want.Optimum != nil {
		t.Error("this demand has no known optimum")
	}
	if diff := cmp.Diff(want.Metrics, got.Metrics); diff != "" || want.Metrics["stale_lookups"] == 0 {
		t.Error(want.Metrics["stale_lookups"], "stale lookups;", diff)
	}
}

// Only one consumer's router has a cache, so the hops that it saves depend on that consumer's
// rate, and with it on the seed.
func TestTheOptimumFollowsEachSeedsSkewedRates(t *testing.T) {
	t.Parallel()
	const requests = 10_000
	f := run(t, "backend=sim", "topology=tree,depth=3", "cache.size=0", "cache.nodes.r3=50", "cache.strategy=optimal", "workload.catalog=100",
		"workload.popularity=uniform", "workload.consumer_skew=1", "workload.warmup=0", fmt.Sprint("workload.requests=", requests), "repeat=3")
	for _, r := range f.runs {
		near(t, "mean hops", r.Metrics["mean_hops"], optimumOf(t, r).MeanHops, hopNoise(4, requests))
	}
	if !slices.ContainsFunc(f.runs, func(r *results.Run) bool { return r.Optimum.MeanHops != f.runs[0].Optimum.MeanHops }) {
		t.Error("every seed has the same optimum")
	}
}

func TestDemandThatCannotWorkIsRefused(t *testing.T) {
	t.Parallel()
	for settings, want := range map[string]string{
		"workload.object_size=pareto workload.chunks=2":      "remove one of the keys",
		"workload.object_size=pareto,max=2GB":                "is over 1000000 chunks",
		"workload.object_size=uniform,min=1MB":               "min must be below max",
		"workload.object_size=pareto workload.layers=2":      "differ in their number of chunks",
		"workload.object_size=pareto cache.strategy=static":  "different sizes",
		"workload.freshness=0s":                              "workload.freshness",
		"workload.lifetime=1s workload.flash_share=1%":       "no number keeps its rank",
		"workload.lifetime=1s cache.strategy=static":         "soon fade",
		"workload.lifetime=1ms workload.catalog=1e12":        "than can be numbered",
		"workload.lifetime=1s cache.strategy=optimal":        "workload.lifetime",
		"workload.freshness=1s cache.strategy=optimal":       "workload.freshness",
		"workload.regions=2 cache.strategy=optimal":          "workload.regions",
		"workload.object_size=pareto cache.strategy=optimal": "workload.object_size",
		"workload.regions=1000":                              "each region needs one",
		"workload.consumers={c0:\t{region:\t2}}":             "there is no region 2",
		"workload.regions=2 workload.catalog=3":              "leaves no two to trade ranks",
		"workload.regions=2 cache.strategy=static":           "differ by region",
		"workload.regions=2 cache.nodes.r1.strategy=static":  "differ by region",
	} {
		args := runArgs(filepath.Join(t.TempDir(), "out"), append(strings.Split(settings, " "), "backend=sim")...)
		if status, text := finish(t, command(args...)); status != 2 || !strings.Contains(text, want) {
			t.Errorf("%s: exit status %d, want %q in:\n%s", settings, status, want, text)
		}
	}
}
