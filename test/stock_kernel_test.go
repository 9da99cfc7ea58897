//go:build linux

package test

import (
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The guest's processor is emulated, so these tests assert counts and bounds that
// slowness does not break. netem takes no seed: random loss gets five deviations.

var stockKernel = flag.Bool("stock-kernel", false, "this is the guest that scripts/test-stock-kernel boots")

func needStockKernel(t *testing.T) {
	t.Helper()
	if !*stockKernel {
		t.Skip("this test needs netem and a stock kernel's limits; run scripts/test-stock-kernel")
	}
}

func needSysctl(t *testing.T, name, want string) {
	t.Helper()
	if got := strings.TrimSpace(string(readFile(t, "/proc/sys/"+name))); got != want {
		t.Fatalf("%s is %s, not the stock %s", name, got, want)
	}
}

// toOrigin returns settings under which every request goes to the producer.
func toOrigin(settings ...string) []string {
	return append([]string{
		"cache.strategy=none", "workload.popularity=uniform", "workload.catalog=1e9", "workload.warmup=0", "workload.retries=50",
	}, settings...)
}

// oneRouter has a request cross two links each way.
const oneRouter = "topology=line,routers=1"

// served checks who shaped a run's links, and that it left nothing unserved or
// unexplained. It returns the links.
func served(t *testing.T, f folder, shaper string, requests float64) []row {
	t.Helper()
	r := f.runs[0]
	if accounted(t, r); r.Shaper != shaper || r.Metrics["satisfied"] != requests {
		t.Errorf("%v of %v requests were served, with shaper %q for %q", r.Metrics["satisfied"], requests, r.Shaper, shaper)
	}
	return f.table(t, "0001/links.csv")
}

// underEachShaper runs a test with netem, which auto must choose here, and with
// the nodes' own delay lines.
func underEachShaper(t *testing.T, test func(t *testing.T, shaped func(requests int, settings ...string) folder)) {
	needStockKernel(t)
	for _, s := range []struct{ setting, shaper, workers string }{{"auto", "netem", "per-node"}, {"node", "node", "per-node"}, {"auto", "netem", "1"}} {
		t.Run(s.shaper+" "+s.workers, func(t *testing.T) {
			test(t, func(requests int, settings ...string) folder {
				f := run(t, toOrigin(append(settings, oneRouter, "links.shaper="+s.setting, "workers="+s.workers, fmt.Sprint("workload.requests=", requests))...)...)
				served(t, f, s.shaper, float64(requests))
				return f
			})
		})
	}
}

func TestStockKernelChangesALinkInPlace(t *testing.T) {
	underEachShaper(t, func(t *testing.T, shaped func(int, ...string) folder) {
		// A round trip takes no time at first, and then 1.6 s.
		f := shaped(60, "workload.rate=20", "workload.timeout=2s", "links.delay=0",
			"events=[{at: 1500ms, link: [r0, p0], delay: 800ms, bandwidth: 10Mbit}]")
		if least, most := latencyRange(t, f); least >= 1600 || most < 1600 {
			t.Error("the delay did not change midway")
		}
	})
}

func latencyRange(t *testing.T, f folder) (least, most float64) {
	var all []float64
	for _, r := range f.table(t, "0001/latency.csv") {
		all = append(all, r.number("latency_ms"))
	}
	least, most = slices.Min(all), slices.Max(all)
	t.Logf("latencies are from %.1f to %.1f ms", least, most)
	return least, most
}

func checkLoss(t *testing.T, links []row, want float64) {
	t.Helper()
	sent, lost := sum(links, "sent"), sum(links, "lost")
	t.Logf("of %v packets, %v were lost and %v found a queue full", sent, lost, sum(links, "queue_drops"))
	near(t, "the share lost", lost/sent, want, 5*math.Sqrt(want*(1-want)/sent))
}

// A delay scaled by any wrong power of the speedup is too short at one of the two.
func TestStockKernelDelay(t *testing.T) {
	underEachShaper(t, func(t *testing.T, shaped func(int, ...string) folder) {
		for _, speedup := range []string{"0.5", "2"} {
			f := shaped(20, "links.delay=100ms", "workload.rate=40", "workload.timeout=10s", "speedup="+speedup)
			if least, _ := latencyRange(t, f); !(least >= 399.9) {
				t.Errorf("at speedup %s, four crossings of 100 ms took %v ms", speedup, least)
			}
		}
	})
}

// Four crossings of 200 ± 150 ms take 800 ms, and at least 200. Three in ten are
// over 100 ms early, which no slowness can imitate, and as many that much late.
func TestStockKernelJitter(t *testing.T) {
	underEachShaper(t, func(t *testing.T, shaped func(int, ...string) folder) {
		f := shaped(100, "links.delay=200ms", "links.jitter=150ms", "workload.rate=50", "workload.timeout=10s", "speedup=0.5")
		if least, most := latencyRange(t, f); !(least >= 200 && least < 700 && most > 900) {
			t.Error("want latencies from between 200 and 700 ms to over 900 ms")
		}
	})
}

func TestStockKernelLoss(t *testing.T) {
	underEachShaper(t, func(t *testing.T, shaped func(int, ...string) folder) {
		f := shaped(800, "links.loss=10%", "workload.rate=200", "workload.timeout=200ms")
		checkLoss(t, f.table(t, "0001/links.csv"), 0.10)
	})
}

// The producer's link carries 60 chunks a second and is asked for 100 at once.
// The consumer's is as lossy and has no queue to fill.
func TestStockKernelTellsQueueDropsFromLoss(t *testing.T) {
	underEachShaper(t, func(t *testing.T, shaped func(int, ...string) folder) {
		f := shaped(100, "links.loss=5%", "links.each=[{between: [r0, p0], bandwidth: 500kbit, queue: 10}]",
			"workload.rate=10000", "workload.timeout=300ms")
		links := f.table(t, "0001/links.csv")
		checkLoss(t, links, 0.05)
		for _, l := range links {
			drops := l.number("queue_drops")
			if l["source"] == "p0" {
				checkLoss(t, []row{l}, 0.05)
			}
			if (l["source"] == "p0" && drops == 0) || (l["bandwidth_bps"] == "" && drops != 0) {
				t.Errorf("wrong queue drops: %v", l)
			}
		}
		// All but the two chunks that the token bucket starts with must wait for it.
		if _, most := latencyRange(t, f); !(most >= 98*1024*8/500.0) {
			t.Error("100 chunks passed faster than 500 kbit/s allows")
		}
	})
}

func TestStockKernelRefusesMoreJitterThanNetemHolds(t *testing.T) {
	needStockKernel(t)
	status, text := finish(t, command(runArgs(filepath.Join(t.TempDir(), "out"),
		toOrigin(oneRouter, "links.delay=300ms", "links.jitter=300ms", "workload.requests=1", "speedup=0.1")...)...))
	if status != 1 || !strings.Contains(text, "set links.shaper to node") {
		t.Errorf("exit status %d\n%s", status, text)
	}
}

// completeGraph writes a GraphML file in which every router is linked to every other.
func completeGraph(t *testing.T, routers int) string {
	text := []byte(`<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="undirected">`)
	for a := range routers {
		text = fmt.Appendf(text, `<node id="r%d"/>`, a)
		for b := range a {
			text = fmt.Appendf(text, `<edge source="r%d" target="r%d"/>`, a, b)
		}
	}
	path := filepath.Join(t.TempDir(), "complete.graphml")
	if err := os.WriteFile(path, append(text, "</graph></graphml>"...), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Each end of a link is a neighbour entry, and a network is not used until a frame
// has crossed every link both ways.
func TestStockKernelHoldsOver1024Neighbours(t *testing.T) {
	needStockKernel(t)
	needSysctl(t, "net/ipv4/neigh/default/gc_thresh3", "1024")
	f := run(t, toOrigin("topology="+completeGraph(t, 34), "consumers=random,count=4", "producers=random,count=4",
		"workload.requests=200", "workload.rate=100")...)
	links := served(t, f, "netem", 200)
	if drops := f.runs[0].Fidelity.HostDrops; len(links) != 34*33+2*8 || drops != 0 {
		t.Errorf("%d link ends, %d packets dropped by the host", len(links), drops)
	}
}

func TestStockKernelWithoutRoot(t *testing.T) {
	needStockKernel(t)
	needSysctl(t, "net/core/rmem_max", "212992")
	needSysctl(t, "net/core/wmem_max", "212992")
	needRootless(t)
	// Each link holds about 300 chunks, more than a socket's buffer has room for.
	out := publicFolder(t)
	settings := toOrigin(oneRouter, "links.delay=1500ms", "links.bandwidth=100Mbit",
		"workload.requests=400", "workload.rate=200", "workload.timeout=60s")
	if status, text := finish(t, unprivileged(command(runArgs(out, settings...)...))); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	checkOwner(t, out, nobody)
	if refused := sum(served(t, open(t, out), "netem", 400), "send_errors"); refused != 0 {
		t.Errorf("sockets refused %v packets", refused)
	}
}

// A stock socket buffer holds 184 of the chunks.
func TestStockKernelQueueBeyondTheSocketBuffer(t *testing.T) {
	needStockKernel(t)
	needSysctl(t, "net/core/wmem_max", "212992")
	for _, shaping := range [][]string{{"links.shaper=node"}, {"links.delay=0", "links.loss=0.000001%"}} {
		out := publicFolder(t)
		if status, text := finish(t, unprivileged(command(runArgs(out, backlog(400, "1Mbit", shaping...)...)...))); status != 0 {
			t.Fatalf("exit status %d\n%s", status, text)
		}
		checkQueueHeld(t, open(t, out))
	}

	shell := func(script string) {
		if status, text := finish(t, exec.Command("sh", "-c", script)); status != 0 {
			t.Fatalf("%s: %s", script, text)
		}
	}
	// The kernel removes a run's qdiscs a moment after its end.
	shell("for try in $(seq 60); do rmmod sch_netem && exit; sleep 1; done; false")
	defer shell("insmod /modules/sch_netem.ko*")
	out := publicFolder(t)
	status, text := finish(t, unprivileged(command(runArgs(out, backlog(400, "1Mbit")...)...)))
	if status != 2 || !strings.Contains(text, "holds 183") || !strings.Contains(text, "net.core.wmem_max") || exists(out)() {
		t.Errorf("exit status %d\n%s", status, text)
	}
	// The longest queue that is allowed must overflow before the socket does.
	settings := toOrigin(oneRouter, "links.each=[{between: [r0, p0], bandwidth: 1Mbit, queue: 183}]",
		"workload.requests=400", "workload.rate=1e4", "workload.timeout=3s")
	if status, text := finish(t, unprivileged(command(runArgs(out, settings...)...))); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	links := open(t, out).table(t, "0001/links.csv")
	refused, dropped := sum(links, "send_errors"), sum(links, "queue_drops")
	if t.Logf("sockets refused %v packets, and queues dropped %v", refused, dropped); refused != 0 || dropped == 0 {
		t.Error("want drops by the queue alone")
	}
}

// The guest has version 2 alone, whatever the host has.
func TestStockKernelCgroups(t *testing.T) {
	needStockKernel(t)
	checkCgroupLimits(t)
	checkQuota(t, 0.25, 300)
}
