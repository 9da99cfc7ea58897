package test

import (
	"slices"
	"strings"
	"testing"
)

// backends leaves Docker, which is slow to build, to the full tests.
func backends() []string {
	if *full {
		return []string{"sim", "netns", "workers", "docker"}
	}
	return []string{"sim", "netns", "workers"}
}

// faulty runs an experiment with events on each backend, and checks its timeline.
func faulty(t *testing.T, check func(t *testing.T, f folder, timeline []row), settings ...string) {
	for _, backend := range backends() {
		t.Run(backend, func(t *testing.T) {
			f := run(t, slices.Concat(settings, on(t, backend), []string{"timeline=100ms", "workload.rate=500", "workload.retries=100"})...)
			for _, r := range f.runs {
				accounted(t, r)
				// A real host may be slow, but what was asked for is never held against a run.
				for _, reason := range r.Fidelity.Reasons {
					if backend == "sim" || !slices.Contains([]string{"lag", "overhead", "cpu"}, reason.Check) {
						t.Errorf("degraded: %s", reason.Text)
					}
				}
			}
			check(t, f, f.table(t, "0001/timeline.csv"))
		})
	}
}

func TestRequestsGoRoundACutLink(t *testing.T) {
	faulty(t, func(t *testing.T, f folder, timeline []row) {
		// The way is 3 hops, and 7 the other way round. Routes follow 300 ms after each event.
		// Requests that were due in the gap wait for that.
		hops := func(i int) float64 { return timeline[i].number("mean_hops") }
		if hops(3) < 7 || hops(4) < 7 || timeline[3].number("latency_mean_ms") < 150 || hops(13) != 3 {
			t.Errorf("the timeline is %v", timeline)
		}
		if f.runs[0].Backend == "sim" && (hops(0) != 3 || timeline[4].number("delivered") != 0 || timeline[6].number("delivered") < 100) {
			t.Errorf("no dip and recovery in %v", timeline)
		}
		if down := sum(f.table(t, "0001/links.csv"), "down"); down == 0 || len(f.runs[0].Events) != 2 {
			t.Errorf("%v packets met the cut; events %v", down, f.runs[0].Events)
		}
	}, "topology=ring,routers=6", "consumers=[r1]", "producers=[r0]", "cache.strategy=none", "workload.timeout=50ms", "reroute=300ms",
		"workload.catalog=1e9", "workload.warmup=0", "workload.requests=700",
		"events=[{at: 300ms, link: [r0, r1], do: down}, {at: 900ms, link: [r0, r1], do: up}]")
}

func TestARestartedRouterWarmsUpAgain(t *testing.T) {
	faulty(t, func(t *testing.T, f folder, timeline []row) {
		// The cache holds the whole catalog, so each object is fetched once more.
		if m := f.runs[0].Metrics; m["cache_writes"] != 20 || sum(timeline[8:], "origin_hits") != 0 || sum(timeline[:5], "origin_hits") < 15 {
			t.Errorf("%v\n%v", m, timeline)
		}
	}, "topology=line,routers=1", "workload.catalog=20", "workload.popularity=uniform", "workload.warmup=300", "workload.requests=500",
		"workload.timeout=50ms", "reroute=0", "events=[{at: 100ms, router: r0, do: kill}, {at: 200ms, router: r0, do: restart}]")
}

func TestALinkChangesAndIsAsBuiltInTheNextRun(t *testing.T) {
	faulty(t, func(t *testing.T, f folder, timeline []row) {
		// A round trip is 4 ms, then 202 ms. The queue then overflows, and is emptied again.
		second := f.table(t, "0002/latency.csv")
		if timeline[4].number("latency_mean_ms") < 202 || second[0].number("latency_ms") > 200 || f.runs[0].Fidelity.QueueDrops == 0 {
			t.Errorf("%v\nthe second run's least latency is %v", timeline, second[0])
		}
	}, "topology=line,routers=1", "cache.strategy=none", "workload.catalog=1e9", "workload.warmup=0", "workload.requests=350", "workload.timeout=300ms", "repeat=2",
		"events=[{at: 200ms, link: [r0, p0], delay: 100ms, bandwidth: 1Mbit, queue: 5}, {at: 600ms, link: [r0, p0], bandwidth: unlimited}]")
}

func TestAQueueDrainsAtItsLinksNewBandwidth(t *testing.T) {
	faulty(t, func(t *testing.T, f folder, _ []row) {
		// 50 frames of about 1,160 bytes take 460 ms at the new bandwidth, and 50 times as long at the old.
		if last := f.runs[0].Metrics["latency_p99_ms"]; last < 300 || f.runs[0].Backend == "sim" && last > 500 {
			t.Errorf("the last chunk took %v ms", last)
		}
	}, "topology=line,routers=1", "cache.strategy=none", "workload.catalog=1e9", "workload.warmup=0", "workload.requests=50", "workload.timeout=1m",
		"links.each=[{between: [r0, p0], bandwidth: 20kbit}]", "events=[{at: 99ms, link: [r0, p0], bandwidth: 1Mbit}]")
}

func TestEveryStrategySurvivesFaults(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "topology=ring,routers=8", "consumers=[r2,r5,r6]", "producers=[r0]", "cache.size=10", "workload.chunk_size=16",
		"workload.rate=500", "workload.warmup=500", "workload.requests=1500", "workload.timeout=100ms", "sweep.cache.strategy=["+strings.Join(allStrategies(), ",")+"]",
		"events=[{at: 300ms, link: [r0, r1], do: down}, {at: 1s, link: [r0, r1], do: up}, {at: 1500ms, router: r7, do: kill}, {at: 2s, router: r3, do: restart}]")
	for _, r := range f.runs {
		if accounted(t, r); r.Fidelity.Degraded() {
			t.Errorf("%s: %v", r.Strategy, r.Fidelity.Reasons)
		}
	}
}

func TestAPeerAsksItselfThroughTheLinkThatIsLeft(t *testing.T) {
	f := run(t, append(short, "backend=sim", "topology=testdata/two-homed.json", "events=[{at: 100ms, link: [h, a], do: down}]")...)
	accounted(t, f.runs[0])
}
