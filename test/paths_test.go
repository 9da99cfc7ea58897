package test

import (
	"bytes"
	"slices"
	"testing"
)

// On a ring of five, the consumer is at r0 and the producer at r2. The path is r0, r1, r2,
// and has 4 links.
var ringOfFive = []string{"topology=ring,routers=5", "consumers=[r0]", "producers=[r2]", "links.delay=0", "workload.catalog=1",
	"workload.rate=20", "cache.size=0", "cache.strategy=hash"}

// The one cache holds all five chunks, and each is asked for once, so none can aggregate.
// At r1 it is 2 links from the consumer, and at r3 it is 3.
func TestPathMetricsWorkedOutByHand(t *testing.T) {
	for _, backend := range []string{"sim", "netns", "docker"} {
		t.Run(backend, func(t *testing.T) {
			f := run(t, slices.Concat(on(t, backend), ringOfFive,
				[]string{"workload.chunks=5", "workload.warmup=1", "workload.requests=1", "sweep.cache.nodes=[{r1: 5}, {r3: 5}]"})...)
			rows := f.table(t, "summary.csv")
			for i, want := range []map[string]float64{
				{"path_stretch": 0.5, "on_path_hit_ratio": 1, "off_path_hit_ratio": 0},
				{"path_stretch": 0.75, "on_path_hit_ratio": 0, "off_path_hit_ratio": 1},
			} {
				for name, value := range want {
					near(t, name, rows[i].number(name), value, 1e-9)
				}
			}
			// In 50 ms, five Interests go from r0 to r1 and five Data return. The other eight directions are idle.
			mbps := map[string]float64{}
			for _, l := range f.table(t, "0001/links.csv") {
				mbps[l["source"]+l["target"]] = (l.number("bytes") + 5*42) * 8 / 0.05 / 1e6
			}
			near(t, "the highest load", rows[0].number("link_load_max_mbps"), mbps["r1r0"], 1e-9)
			near(t, "the mean load", rows[0].number("link_load_mean_mbps"), (mbps["r0r1"]+mbps["r1r0"])/10, 1e-9)
			for _, label := range []string{"Path stretch", "Off-path hit ratio", "On-path hit ratio", "Mean link load", "Highest link load"} {
				if !bytes.Contains(f.file(t, "report.html"), []byte(label)) {
					t.Errorf("the report lacks %q", label)
				}
			}
		})
	}
}

// With the cache at r4, five requests cross 5, 2, 2, 2 and 2 links each way. Once the link from
// r1 to r2 is down, the route itself leads through r4, and has 5 links.
func TestThePathFollowsTheRoutes(t *testing.T) {
	t.Parallel()
	f := run(t, slices.Concat(ringOfFive, []string{"backend=sim", "workload.warmup=0", "workload.requests=5", "cache.nodes={r4: 1}", "reroute=0s",
		"sweep.events=[[], [{at: 0s, link: [r1, r2], do: down}]]"})...)
	whole, broken := f.runs[0].Metrics, f.runs[1].Metrics
	near(t, "off-path hits", whole["off_path_hit_ratio"], 0.8, 1e-9)
	near(t, "the stretch", whole["path_stretch"], 13.0/20, 1e-9)
	near(t, "on-path hits on the new route", broken["on_path_hit_ratio"], 0.8, 1e-9)
	near(t, "the stretch on the new route", broken["path_stretch"], 13.0/25, 1e-9)
}

// A steered request has no one path to be on, if routers have a choice.
func TestHitsOffThePathNeedOnePath(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "topology=grid", "forwarding=ecmp", "workload.catalog=10", "workload.warmup=0", "workload.requests=100",
		"sweep.cache.strategy=[lce,hash]")
	if lce := f.runs[0].Metrics; lce["hit_ratio"] == 0 || lce["on_path_hit_ratio"] != lce["hit_ratio"] {
		t.Errorf("want all of lce's hits on the path: %v", lce)
	}
	if hash := f.table(t, "summary.csv")[1]; hash["on_path_hit_ratio"]+hash["off_path_hit_ratio"] != "" {
		t.Errorf("want neither ratio for hash: %v", hash)
	}
}
