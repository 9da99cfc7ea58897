package test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/strategy"
)

// variants returns every strategy, with each word of each choice that it offers, and
// with tables bounded to a size that the test's demand far exceeds.
func variants(bound int) (all []string) {
	add := func(s spec.Spec) {
		bounded := s.With("entries", fmt.Sprint(bound))
		if _, err := strategy.Parse(bounded.String()); err == nil {
			s = bounded
		}
		all = append(all, fmt.Sprintf("%q", s))
	}
	for _, info := range realStrategies() {
		base := spec.Spec{Kind: info.Name}
		add(base)
		for _, p := range info.Params {
			if words := strings.Split(p.Accepts, ", "); slices.Contains(words, p.Default) {
				for _, word := range words[1:] {
					add(base.With(p.Name, word))
				}
			}
		}
	}
	for _, form := range []string{"ask=path", "ask=path,local=path", "return=multicast,local=edge", "return=hybrid-am", "return=hybrid-sm"} {
		all = append(all, `"hash,clusters=3,`+form+`"`)
	}
	return all
}

func tableLimit(name string, bound, routers int) float64 {
	switch {
	case strings.HasPrefix(name, "dcm"): // a table for each router within reach
		return float64((routers + 1) * bound)
	case strings.HasPrefix(name, "utility") && !strings.Contains(name, "entries"): // it sizes itself, up to this
		return 1e6
	}
	return float64(4 * bound)
}

func TestEveryStrategyOnRandomGraphsWithCycles(t *testing.T) {
	t.Parallel()
	const routers, bound = 14, 40
	for name, settings := range map[string][]string{
		"lossless": {"links.jitter=900us", "cache.allocation=betweenness", "workload.chunks=3", "workload.window=2", "workload.layers=2"},
		"lossy":    {"links.loss=3%", "workload.timeout=80ms", "workload.retries=100", "cache.nodes={r0: 0, r3: 0}", "cache.replacement=slru"},
	} {
		t.Run(name, func(t *testing.T) {
			f := run(t, append(settings, "backend=sim", fmt.Sprint("topology=barabasi-albert,routers=", routers), "producers=random,count=3",
				"cache.size=6", "workload.catalog=500000000", "workload.popularity=zipf,alpha=1.15", "workload.chunk_size=16",
				"workload.rate=800", "workload.warmup=0", "workload.requests=2000", "repeat=2", "sweep.cache.strategy=["+strings.Join(variants(bound), ",")+"]")...)
			for _, r := range f.runs {
				if accounted(t, r); r.Fidelity.Degraded() || (r.Strategy != "none" && r.Metrics["cache_hits"] == 0) {
					t.Errorf("%s: %v hits, %+v", r.Strategy, r.Metrics["cache_hits"], r.Fidelity)
				}
				for _, n := range f.table(t, fmt.Sprintf("%04d/nodes.csv", r.Number)) {
					// A run ends when every PIT is empty. Without loss, no entry got there by expiring.
					stuck := name == "lossless" && (n.number("expired") > 0 || n.number("unsolicited") > 0 || n.number("retransmissions") > 0)
					if stuck || n.number("loops") > 0 || n.number("no_route") > 0 || n.number("cached") > n.number("cache_size") || n.number("table_entries") > tableLimit(r.Strategy, bound, routers) {
						t.Fatalf("%s, seed %d: %v", r.Strategy, r.Seed, n)
					}
				}
			}
		})
	}
}
