package test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/node/strategy"
)

// inFatTree has one producer, to which the best routes cross a single core switch. The core
// switches are r0 to r3, and the producer's pod has r4 and r5 above r12 and r13.
var inFatTree = []string{
	"topology=fat-tree", "producers=[r12]", "consumers=[r14,r15,r16,r17,r18,r19]", "cache.strategy=none",
	"workload.catalog=1e9", "workload.popularity=uniform", "workload.chunk_size=16", "workload.warmup=0",
}

const everyMultipath = "sweep.forwarding=[ecmp,random,multicast]"

func TestECMPSpreadsAFatTreesLoadOverAllCoreLinks(t *testing.T) {
	t.Parallel()
	const requests = 1200
	f := run(t, slices.Concat(inFatTree, on(t, "netns"), length(requests), []string{"workload.rate=4000", "workload.timeout=20s", "sweep.forwarding=[best-route,ecmp]"})...)
	// load returns the Interests on each link of a core switch, if it carried any.
	load := func(number int) (up, down []float64) {
		accounted(t, f.runs[number-1])
		core := []string{"r0", "r1", "r2", "r3"}
		for _, l := range f.table(t, fmt.Sprintf("%04d/links.csv", number)) {
			if n := l.number("interests"); n > 0 && slices.Contains(core, l["target"]) {
				up = append(up, n)
			} else if n > 0 && slices.Contains(core, l["source"]) {
				down = append(down, n)
			}
		}
		return up, down
	}
	if up, down := load(1); len(up) != 3 || len(down) != 1 {
		t.Errorf("best-route used the links %v and %v", up, down)
	}
	// If both levels made the same choice, half of these 16 links would be idle.
	up, down := load(2)
	if len(up) != 12 || len(down) != 4 {
		t.Fatalf("ecmp used the links %v and %v", up, down)
	}
	// The tolerances are four standard deviations.
	for _, n := range up {
		near(t, "the load from a pod to a core switch", n, requests/12, 38)
	}
	for _, n := range down {
		near(t, "the load from a core switch to the producer's pod", n, requests/4, 60)
	}
}

func TestMultipathGoesRoundADeadLinkAtOnce(t *testing.T) {
	t.Parallel()
	for _, backend := range backends() {
		if backend != "sim" && !*full {
			continue
		}
		// Routes never follow, and nothing is sent again. Only r5 learns of the first cut, so
		// requests that reach it must go back three hops. The second is a consumer's own uplink.
		f := run(t, slices.Concat(inFatTree, on(t, backend), length(300), []string{
			everyMultipath, "workload.rate=1000", "workload.timeout=20s", "workload.retries=0", "reroute=1h",
			"events=[{at: 100ms, link: [r5, r12], do: down}, {at: 150ms, link: [r7, r14], do: down}]",
		})...)
		for _, r := range f.runs {
			if accounted(t, r); r.Metrics["mean_hops"] != 6 || sum(f.table(t, fmt.Sprintf("%04d/links.csv", r.Number)), "nacks") == 0 {
				t.Errorf("%s, run %d: %v", backend, r.Number, r.Metrics)
			}
		}
	}
}

func TestASearchForAWayVisitsEachRouterOnce(t *testing.T) {
	t.Parallel()
	// There are 3,432 paths between the corners, and 112 links. Each request may try twice.
	f := run(t, "backend=sim", "topology=grid,rows=8,columns=8", "producers=[r0]", "consumers=[r63]", everyMultipath, "links.delay=0", "workload.warmup=0",
		"workload.requests=10", "workload.retries=0", "reroute=1h", "events=[{at: 0, link: [r0, p0], do: down}]")
	for _, r := range f.runs {
		if sent := sum(f.table(t, fmt.Sprintf("%04d/links.csv", r.Number)), "interests"); r.Metrics["failed"] != 10 || sent > 10*(1+2*112) || r.Fidelity.Degraded() {
			t.Errorf("run %d: %v Interests; %v", r.Number, sent, r.Fidelity)
		}
	}
}

func TestMulticastAsksTheOriginOnce(t *testing.T) {
	t.Parallel()
	f := run(t, slices.Concat(inFatTree, length(200), []string{"backend=sim", "forwarding=multicast", "links.each=[{between: [r5, r12], delay: 30ms}]"})...)
	// Interests cross 1 + 2 + 4 + 4 + 2 + 1 links, and the one by r5 comes after r12 has had the Data.
	if m := f.runs[0].Metrics; m["request_hops"] != 14 || m["origin_load"] != 1 || m["data_per_request"] != 6 || m["latency_mean_ms"] != 12 {
		t.Errorf("%v", m)
	}
}

// workingWith returns the strategies that a kind of forwarding does not refuse.
func workingWith(t *testing.T, forwarding string) []string {
	return slices.DeleteFunc(allStrategies(), func(name string) bool {
		c, err := strategy.Parse(name)
		if err != nil {
			t.Fatal(err)
		}
		return forwarding != "ecmp" && c.FixedPath() != "" || forwarding == "multicast" && c.OnePath() != ""
	})
}

func TestEveryStrategyWithMultipath(t *testing.T) {
	t.Parallel()
	for _, forwarding := range []string{"ecmp", "random", "multicast"} {
		if forwarding != "multicast" && !*full {
			continue
		}
		f := run(t, "backend=sim", "forwarding="+forwarding, "topology=barabasi-albert,routers=14", "producers=random,count=2", "links.jitter=900us",
			"cache.size=4", "workload.catalog=200", "workload.chunk_size=16", "workload.rate=4000", "workload.warmup=0", "workload.requests=400",
			"sweep.cache.strategy=["+strings.Join(workingWith(t, forwarding), ",")+"]")
		for _, r := range f.runs {
			expired := sum(f.table(t, fmt.Sprintf("%04d/nodes.csv", r.Number))[:14], "expired")
			if accounted(t, r); r.Fidelity.Degraded() || r.Metrics["retransmissions"] != 0 || expired != 0 {
				t.Errorf("%s with %s: %v entries expired; %v; %v", r.Strategy, forwarding, expired, r.Metrics, r.Fidelity.Reasons)
			}
		}
	}
}

func TestTwinOfMultipath(t *testing.T) {
	if !*full {
		t.Skip("only with -full")
	}
	for _, forwarding := range []string{"ecmp", "random", "multicast"} {
		t.Run(forwarding, func(t *testing.T) {
			matchTwins(t, []string{"lce", "lcd", "magic"}, 3000, 5, append(slowly, "forwarding="+forwarding, "topology=fat-tree", "links.delay=30ms")...)
		})
	}
}

func TestWorkersTakeOverAMulticastWarmup(t *testing.T) {
	t.Parallel()
	accounted(t, run(t, slices.Concat(on(t, "workers"), length(200), []string{
		"topology=fat-tree", "forwarding=multicast", "cache.strategy=lcd", "workload.warmup=2000", "workload.warmup_on=sim", "workload.timeout=20s",
	})...).runs[0])
}

func TestPairsOfForwardingAndStrategyThatCannotWorkAreRefused(t *testing.T) {
	t.Parallel()
	script := func(hook string) string {
		path := filepath.Join(t.TempDir(), "mine.star")
		if err := os.WriteFile(path, []byte("def keep(router, data):\n    return True\n"+hook), 0o600); err != nil {
			t.Fatal(err)
		}
		return "cache.strategy=" + path
	}
	reads := script("def miss(router, request):\n    router.count('face', request.upstream)\n")
	for _, c := range []struct{ forwarding, setting, want string }{
		{"random", "cache.strategy=cls", "its one path to the origin; leave it out, or set forwarding to best-route or ecmp"},
		{"multicast", "cache.strategy=hash", "cooperates"},
		{"multicast", "cache.nodes={r1: {strategy: mcd}}", "gives up a chunk"},
		{"multicast", "commands={r1: 'true'}", "Nacks"},
		{"multicast", reads, "reads upstream"},
		{"multicast", script("def hit(router, request):\n    router.cache.drop(request.key)\n"), "calls cache.drop"},
		{"random", script("def evicted(router, item):\n    router.network.upstream(item)\n"), "calls network.upstream"},
	} {
		if status, text := finish(t, command("check", "--set", "forwarding="+c.forwarding, "--set", c.setting)); status != 2 || !strings.Contains(text, c.want) {
			t.Errorf("%s with %s: exit status %d, and %s", c.forwarding, c.setting, status, text)
		}
	}
	// The default network is a tree.
	if status, text := finish(t, command("check", "--set", "forwarding=random", "--set", reads)); status != 0 || !strings.Contains(text, "no router has a choice") {
		t.Errorf("exit status %d, and %s", status, text)
	}
}
