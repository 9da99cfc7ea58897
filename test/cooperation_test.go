package test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// caches returns the rows of a run's routers that have a cache.
func (f folder) caches(t testing.TB, run int) []row {
	t.Helper()
	nodes := f.table(t, fmt.Sprintf("%04d/nodes.csv", f.runs[run].Number))
	return slices.DeleteFunc(nodes, func(n row) bool { return !(n.number("cache_size") > 0) })
}

func TestCPHRUsesEveryCache(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "cache.size=5", "workload.warmup=4000", "workload.requests=2000",
		"sweep.topology=[tree, isp, butterfly, fat-tree]", "sweep.cache.strategy=[cphr, hash]")
	for i, r := range f.runs {
		if caches := f.caches(t, i); sum(caches, "cached") != sum(caches, "cache_size") {
			t.Errorf("%s on %s fills %v of %v", r.Strategy, r.Topology, sum(caches, "cached"), sum(caches, "cache_size"))
		}
	}
}

func TestOwnersAreFoundWithCachesAtTheEdgeOnly(t *testing.T) {
	t.Parallel()
	// The caches have room for everything, and the warm-up asks for everything.
	f := run(t, "backend=sim", "topology=tree,fanout=2,depth=4", "cache.size=100", "cache.nodes={r0: 0, r1: 0, r2: 0, r3: 0, r4: 0, r5: 0, r6: 0}",
		"workload.catalog=100", "workload.popularity=uniform", "workload.warmup=3000", "workload.requests=1000", "sweep.cache.strategy=[cphr, tlcc]")
	for i, r := range f.runs {
		if r.Metrics["origin_load"] != 0 || slices.ContainsFunc(f.caches(t, i), func(n row) bool { return n.number("cached") == 0 }) {
			t.Errorf("%s: the origin's load is %v, with %v", r.Strategy, r.Metrics["origin_load"], f.caches(t, i))
		}
	}
}

func TestDCMSettlesAndRelievesTheOrigin(t *testing.T) {
	t.Parallel()
	settings := []string{"topology=barabasi-albert,routers=14", "cache.size=20", "workload.catalog=2000", "workload.warmup=60000"}
	if *full {
		corpus(t, "zoo")
		settings = []string{"topology=zoo,name=Geant2012", "workload.warmup=120000"}
	}
	f := run(t, append(settings, "backend=sim", "workload.requests=20000", "sweep.cache.strategy=[lce, dcm]")...)
	lce, dcm, caches := f.runs[0].Metrics, f.runs[1].Metrics, f.caches(t, 1)
	if dcm["origin_load"] >= lce["origin_load"] || sum(caches, "writes") > sum(caches, "cache_size")/10 {
		t.Errorf("the origin's load is %v, and under lce %v; %v writes", dcm["origin_load"], lce["origin_load"], sum(caches, "writes"))
	}
}

func TestDCMsSwapsScaleWithTheCache(t *testing.T) {
	t.Parallel()
	// Four turns or so, in which 25 swaps each would fill a fifth of a cache.
	f := run(t, "backend=sim", "topology=tree,fanout=2,depth=2", "cache.size=500", "workload.warmup=0", "workload.requests=8000",
		`sweep.cache.strategy=[dcm, "dcm,swaps=100000", "dcm,swaps=25"]`)
	auto, unbounded, few := sum(f.caches(t, 0), "cached"), sum(f.caches(t, 1), "cached"), sum(f.caches(t, 2), "cached")
	if auto != unbounded || few > 3*4*25 || auto < 2*few {
		t.Errorf("the caches hold %v chunks, %v without a bound, and %v with 25 swaps a turn", auto, unbounded, few)
	}
}

func TestCLSPlacesASecondCopyBelowTheFork(t *testing.T) {
	t.Parallel()
	trace := filepath.Join(t.TempDir(), "trace.csv")
	if err := os.WriteFile(trace, []byte("time,object,consumer\n0,1,c0\n1,1,c0\n2,1,c1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, n := range run(t, "backend=sim", "topology=tree,fanout=2,depth=2", "cache.strategy=cls", "workload.trace="+trace).caches(t, 0) {
		got = append(got, n["cached"])
	}
	if !slices.Equal(got, []string{"0", "1", "1"}) {
		t.Errorf("the root and the leaves hold %v", got)
	}
}
