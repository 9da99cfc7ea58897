package test

import (
	"testing"
)

// hitRatios returns a folder's hit ratios by strategy.
func (f folder) hitRatios() map[string]float64 {
	ratios := map[string]float64{}
	for _, r := range f.runs {
		ratios[r.Strategy] = r.Metrics["hit_ratio"]
	}
	return ratios
}

// Each path then has one cache, which a rule that picks one must pick.
func TestWithCachesAtTheLeavesAloneOneCopyIsEveryCopy(t *testing.T) {
	t.Parallel()
	ratios := run(t, "backend=sim", "cache.size=100", "cache.nodes={r0: 0, r1: 0, r2: 0, r3: 0, r4: 0, r5: 0, r6: 0}", "cache.replacement=lru",
		"workload.warmup=5000", "workload.requests=5000", "sweep.cache.strategy=[lce, lcd, mcd, lced, edge, betweenness, random-choice, wave, bidcache, lclcs, utility]").hitRatios()
	for name, ratio := range ratios {
		if name != "lclcs" {
			near(t, name+"'s hit ratio", ratio, ratios["lce"], 0)
		}
	}
	// It also declines a chunk while no resident has expired.
	near(t, "lclcs's hit ratio", ratios["lclcs"], ratios["lce"], 0.01)
	near(t, "lce's hit ratio", ratios["lce"], 0.155, 0.01)
}

// Four caches have a label each, and room for the whole catalog, as under hash.
func TestCINCDealsItsLabelsToCaches(t *testing.T) {
	t.Parallel()
	ratios := run(t, "backend=sim", "topology=line,routers=8", "consumers=all", "cache.size=10000", "cache.nodes={r0: 0, r2: 0, r4: 0, r6: 0}",
		"workload.catalog=1000", "workload.warmup=5000", "workload.requests=5000", "links.delay=0s", "sweep.cache.strategy=[cinc, hash]").hitRatios()
	near(t, "cinc's hit ratio", ratios["cinc"], ratios["hash"], 0)
}

func TestWaveIsLCDOnObjectsOfOneChunk(t *testing.T) {
	t.Parallel()
	for _, delay := range []string{"0s", "10ms"} {
		f := run(t, "backend=sim", "links.delay="+delay, "workload.rate=20000", "workload.warmup=10000", "workload.requests=10000", "sweep.cache.strategy=[lcd, wave]")
		for _, metric := range []string{"cache_hits", "aggregated", "cache_writes"} {
			near(t, "wave's "+metric+" at "+delay, f.runs[1].Metrics[metric], f.runs[0].Metrics[metric], 0)
		}
	}
}
