package test

import (
	"bytes"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/results"
)

var short = []string{"workload.warmup=200", "workload.requests=600"}

func TestEachLinksCountsEqualTheKernels(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	f := run(t, append(short, "topology=butterfly", "workload.catalog=500000000", "workload.popularity=mzipf,alpha=1.2,q=10",
		"workload.rate=1000", "links.delay=0", "sweep.workload.chunk_size=[1024,8000]")...)
	for i, name := range []string{"0001/links.csv", "0002/links.csv"} {
		accounted(t, f.runs[i])
		links := f.table(t, name)
		for _, l := range links {
			if l["sent"] != l["kernel_sent"] || l["sent"] != l["kernel_received"] || l["sent"] != l["received"] {
				t.Errorf("%s: %v", name, l)
			}
		}
		// A request crosses a link once each way for every hop, unless it joins another.
		m := f.runs[i].Metrics
		near(t, "the kernel's count", sum(links, "kernel_sent"), 2*600*m["mean_hops"], 2*5*(m["aggregated"]+m["retransmissions"])+1e-6)
	}
}

func TestAReusedNetworkForgetsTheRunBefore(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	f := run(t, "topology=line,routers=2", "workload.catalog=1", "workload.warmup=0", "workload.requests=50", "repeat=3")
	for _, r := range f.runs {
		if r.Metrics["origin_hits"] != 1 || r.Metrics["requests"] != 50 || (r.Seconds.Build > 0) != (r.Number == 1) {
			t.Errorf("run %d: %v, %+v", r.Number, r.Metrics, r.Seconds)
		}
	}
}

// These hold however slow the host is; the benchmarks measure how close it comes.
func TestShapedLinks(t *testing.T) {
	t.Parallel()
	for _, backend := range []string{"netns", "workers", "sim"} {
		shaped := func(t *testing.T, settings ...string) (*results.Run, []row) {
			f := run(t, append(append(settings, on(t, backend)...), "cache.strategy=none", "workload.popularity=uniform", "workload.catalog=1e9", "workload.warmup=0")...)
			accounted(t, f.runs[0])
			return f.runs[0], f.table(t, "0001/links.csv")
		}
		t.Run(backend+" delay", func(t *testing.T) {
			r, _ := shaped(t, "topology=line,routers=4", "links.delay=10ms", "workload.requests=50", "workload.rate=100", "speedup=2")
			if p50 := r.Metrics["latency_p50_ms"]; p50 < 99.9 || (backend == "sim" && p50 != 100) {
				t.Errorf("five links of 10 ms gave a median of %v ms", p50)
			}
		})
		t.Run(backend+" loss", func(t *testing.T) {
			r, links := shaped(t, "topology=line,routers=1", "links.loss=5%", "workload.requests=1500", "workload.timeout=100ms", "workload.retries=50")
			sent := sum(links, "sent")
			near(t, "the share lost", sum(links, "lost")/sent, 0.05, 5*math.Sqrt(0.05*0.95/sent))
			if r.Metrics["retransmissions"] == 0 {
				t.Error("nothing was retransmitted")
			}
		})
		t.Run(backend+" bandwidth", func(t *testing.T) {
			// 100 chunks are asked for at once, and take 0.9 s at this rate.
			r, links := shaped(t, "topology=line,routers=1", "links.each=[{between: [r0, p0], bandwidth: 1Mbit, queue: 10}]",
				"workload.requests=100", "workload.rate=100000", "workload.timeout=150ms", "workload.retries=50")
			if sum(links, "queue_drops") == 0 || sum(links, "lost") != 0 || r.Metrics["latency_p99_ms"] < 850 {
				t.Errorf("%v queue drops, %v lost; %v", sum(links, "queue_drops"), sum(links, "lost"), r.Metrics)
			}
		})
	}
}

func TestAnOverloadedHostIsReported(t *testing.T) {
	needNamespaces(t)
	// No host can make 30,000 requests in 150 microseconds.
	out := filepath.Join(t.TempDir(), "out")
	status, text := finish(t, command(runArgs(out, "--strict", "topology=line,routers=3", "workload.warmup=0", "workload.requests=30000",
		"workload.timeout=100000s", "workload.retries=50", "speedup=100000")...))
	f := open(t, out).runs[0].Fidelity
	var checks []string
	for _, reason := range f.Reasons {
		checks = append(checks, reason.Check)
	}
	if status != 3 || !slices.Contains(checks, "overhead") || !strings.Contains(text, "--set speedup=") || f.SuggestedSpeedup > 1000 {
		t.Errorf("exit status %d, %+v\n%s", status, f, text)
	}
	if f.UnaccountedPackets != 0 || f.UnaccountedRequests != 0 {
		t.Errorf("drops under overload have no cause: %+v", f)
	}
}

func TestAnAutomaticSpeedupIsKeptForTheSweep(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	f := run(t, "topology=line,routers=1", "links.delay=50ms", "speedup=auto", "workload.rate=5", "workload.warmup=0", "workload.requests=10", "repeat=2")
	if a, b := f.runs[0].Speedup, f.runs[1].Speedup; a <= 0 || a != b || !bytes.Contains(f.file(t, "experiment.yaml"), []byte("speedup: auto")) {
		t.Errorf("the runs had speedups %v and %v", a, b)
	}
}

func TestTheSimulatorRepeatsExactly(t *testing.T) {
	t.Parallel()
	settings := []string{
		"backend=sim", "topology=butterfly", "links.loss=1%", "links.jitter=500us", "links.bandwidth=5Mbit", "cache.replacement=random",
		"workload.warmup=500", "workload.requests=2000", "sweep.cache.strategy=[" + strings.Join(allStrategies(), ",") + "]",
	}
	a, b := run(t, settings...), run(t, settings...)
	for _, name := range []string{"summary.csv", "0002/nodes.csv", "0002/links.csv", "0002/timeline.csv"} {
		if !bytes.Equal(a.file(t, name), b.file(t, name)) {
			t.Errorf("%s differs between two runs", name)
		}
	}
}
