package test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/results"
)

func TestEveryBoundSaysWhenItIsReached(t *testing.T) {
	t.Parallel()
	for key, kinds := range map[string][]spec.Info{"strategy": realStrategies(), "replacement": realReplacements()} {
		var policies []string
		var bounds []results.Bound
		for _, info := range kinds {
			for _, p := range info.Params {
				if p.Default == spec.Auto {
					policies = append(policies, fmt.Sprintf(`"%s,%s=1"`, info.Name, p.Name))
					bounds = append(bounds, results.Bound{Policy: info.Name, Parameter: p.Name})
				}
			}
		}
		for _, info := range kinds {
			policies = append(policies, info.Name)
		}
		out := filepath.Join(t.TempDir(), "out")
		text := succeed(t, runArgs(out, "backend=sim", "topology=tree,fanout=2,depth=4", "cache.size=5", "workload.catalog=200", "workload.chunk_size=16",
			"workload.warmup=1500", "workload.requests=1000", "sweep.cache."+key+"=["+strings.Join(policies, ",")+"]")...)
		f := open(t, out)
		report := strings.ReplaceAll(string(f.file(t, "report.html")), "&#39;", "'")
		for i, b := range bounds {
			advice := fmt.Sprintf("Raise %s's parameter %s above 1.", b.Policy, b.Parameter)
			recorded := slices.ContainsFunc(f.runs[i].Bounds, func(got results.Bound) bool { return got.Parameter == b.Parameter && got.Limit == 1 && got.Routers > 0 })
			if printed, reported := strings.Contains(text, advice), strings.Contains(report, advice); !recorded || !printed || !reported {
				t.Errorf("%s: in run.json %v, on the terminal %v, in the report %v", policies[i], recorded, printed, reported)
			}
		}
		for _, r := range f.runs[len(bounds):] {
			if len(r.Bounds) > 0 {
				t.Errorf("%s/%s reached its default bounds in a small run: %+v", r.Strategy, r.Replacement, r.Bounds)
			}
		}
	}
}

func TestDefaultBoundsDoNotCapLargeCaches(t *testing.T) {
	t.Parallel()
	// The first is known to need more than 10,000 entries.
	names, settings := []string{"intra-as,redundant=refuse"}, []string{"topology=tree,fanout=4,depth=2", "cache.size=5000", "workload.warmup=30000", "workload.requests=5000"}
	if *full {
		names = append(names, "intra-as", "catt", "cls", "mpc", "tlcc", "wave")
		settings = []string{"topology=tree,fanout=4,depth=3", "cache.size=10000", "workload.warmup=200000", "workload.requests=30000"}
	}
	for i, name := range names {
		f := run(t, append(settings, "backend=sim", "workload.catalog=200000", "workload.chunk_size=16",
			fmt.Sprintf(`sweep.cache.strategy=["%[1]s", "%[1]s,entries=10000000", "%[1]s,entries=10000"]`, name))...)
		auto, unbounded, capped := f.runs[0], f.runs[1], f.runs[2]
		if near(t, name+"'s hit ratio", auto.Metrics["hit_ratio"], unbounded.Metrics["hit_ratio"], 0); len(auto.Bounds) > 0 || (i == 0 && len(capped.Bounds) == 0) {
			t.Errorf("%s reached %+v by default, and %+v with 10,000 entries", name, auto.Bounds, capped.Bounds)
		}
	}
}

func TestAFolderWithEarlierDefaultsIsResumed(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out")
	sweep := func(strategies string) []string {
		return runArgs(out, "backend=sim", "workload.warmup=100", "workload.requests=100", "repeat=2", "sweep.cache.strategy="+strategies)
	}
	// Such a folder has those defaults in its experiment, but not in its runs.
	succeed(t, sweep(`["wave,entries=10000", "dcm,entries=10000,swaps=25,halflife=10s"]`)...)
	records, _ := filepath.Glob(filepath.Join(out, "*", "run.json"))
	for _, path := range records {
		old := regexp.MustCompile(`,(entries|swaps|halflife)=\w+|"bounds_reached": \[\],`).ReplaceAll(readFile(t, path), nil)
		if err := os.WriteFile(path, old, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, again := range [][]string{sweep("[wave, dcm]"), {"run", filepath.Join(out, "experiment.yaml"), "--out", out}} {
		if err := os.RemoveAll(filepath.Join(out, "0004")); err != nil {
			t.Fatal(err)
		}
		succeed(t, append(again, "--resume")...)
		if f := open(t, out); len(f.runs) != 4 || len(f.hitRatios()) != 2 {
			t.Errorf("%d runs of %v", len(f.runs), f.hitRatios())
		}
	}
}
