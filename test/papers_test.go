package test

import (
	"path/filepath"
	"strings"
	"testing"
)

// A request costs 1 or 2 hops, so the mean of 200,000 is within 0.0045 at four
// standard errors: 1.5 hops a second.
func TestMagicsFigure1Costs490And470HopsASecond(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out")
	if status, text := finish(t, command("run", "../examples/papers/magic-fig1.yaml", "--set", "repeat=1", "--out", out)); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	runs := open(t, out).runs
	near(t, "the cost by popularity alone", 320*runs[0].Metrics["mean_hops"], 490, 1.5)
	near(t, "the cost with hops weighed in", 320*runs[1].Metrics["mean_hops"], 470, 1.5)
}

func TestPoliciesKeepTimeWhileDownloadsGoOn(t *testing.T) {
	for _, backend := range []string{"sim", "netns"} {
		t.Run(backend, func(t *testing.T) {
			if backend == "netns" {
				needNamespaces(t)
			}
			// The one object is due within 0.5 ms. Its chunks take 20 round trips of 30 ms, in
			// which the consumer's router reports its demand to the other every 100 ms. Each router also
			// says once that it has started.
			f := run(t, "backend="+backend, "topology=line,routers=2", "links.delay=5ms", "cache.strategy=dcm,period=100ms",
				"workload.warmup=0", "workload.requests=1", "workload.chunks=20", "workload.window=1")
			accounted(t, f.runs[0])
			if reports := 20*f.runs[0].Metrics["control_per_request"] - 2; reports < 4.5 || backend == "sim" && reports > 6.5 {
				t.Errorf("the routers sent %v reports", reports)
			}
		})
	}
}

func TestAWatchedObjectIsFollowedThroughAFlashCrowd(t *testing.T) {
	// While the crowd stays it makes every request, so one miss puts the object in all
	// three caches. Afterwards other objects push it out.
	f := run(t, "backend=sim", "topology=line,routers=3", "links.delay=0", "cache.size=5", "timeline=1s",
		"workload.popularity=uniform", "workload.catalog=1e9", "workload.rate=100", "workload.warmup=100", "workload.requests=400",
		"workload.flash_share=100%", "workload.flash_at=1s", "workload.flash_for=2s")
	var got []string
	watch := f.table(t, "0001/watch.csv")
	for _, r := range watch {
		got = append(got, r["caches"]+"/"+r["misses"])
	}
	m := f.runs[0].Metrics
	if want := "0/0 3/1 3/0 0/0"; strings.Join(got, " ") != want || sum(watch, "hits") != m["cache_hits"] || m["copies_per_chunk"] != 3 {
		t.Errorf("caches/misses are %v, want %s; %v", got, want, m)
	}
	// Every hit is at the first hop, which is the third level from the producer.
	hops, levels := f.table(t, "0001/hops.csv"), f.table(t, "0001/levels.csv")
	if hops[0].number("hits") != m["cache_hits"] || levels[2].number("hits") != m["cache_hits"] ||
		sum(hops, "evictions") != m["evictions"] || sum(levels, "writes") != m["cache_writes"] {
		t.Errorf("by hop %v\nby level %v\nin all %v", hops, levels, m)
	}
}

func TestResultsNameTheEvictionRuleInForce(t *testing.T) {
	for setting, want := range map[string]string{"auto": "lru least-gain", "fifo": "fifo fifo"} {
		runs := run(t, append(short, "backend=sim", "sweep.cache.strategy=[lce,magic]", "cache.replacement="+setting)...).runs
		if got := runs[0].Replacement + " " + runs[1].Replacement; got != want {
			t.Errorf("%s gives %q, want %q", setting, got, want)
		}
	}
}

func TestDownloadTimeIsARoundTripForEachWindow(t *testing.T) {
	f := run(t, "backend=sim", "topology=line,routers=1", "cache.strategy=none", "workload.catalog=1e9", "workload.popularity=uniform",
		"workload.chunks=12", "workload.window=4", "workload.warmup=0", "workload.requests=10")
	if m := f.runs[0].Metrics; m["download_mean_ms"] != 3*4 || m["requests"] != 120 {
		t.Errorf("three round trips of 4 ms gave %v", m)
	}
}

// paperCase runs a file of testdata/papers, and returns a metric's mean over the seeds for
// a strategy, among the runs that have a swept value.
func paperCase(t *testing.T, name string, settings ...string) func(metric, strategy, value string) float64 {
	t.Helper()
	if !*full {
		t.Skip("needs -full")
	}
	out := filepath.Join(t.TempDir(), "out")
	succeed(t, append(runArgs(out, settings...), filepath.Join("testdata", "papers", name))...)
	runs := open(t, out).runs
	return func(metric, strategy, value string) float64 {
		var total, n float64
		for _, r := range runs {
			if r.Strategy == strategy && (value == "" || r.Swept[0].Value == value) {
				total, n = total+r.Metrics[metric], n+1
			}
		}
		if n == 0 {
			t.Fatalf("%s has no run of %s at %q", name, strategy, value)
		}
		return total / n
	}
}

// The paper's hit ratio is load taken off the servers. By that, HCCP and p = 0.3 lead LCE
// by 6.7 and 6.3 points. Cache hits alone leave out the requests that LCE aggregates.
func TestPaperCaseHCCPSparesTheServersAsMuchAsAFixedProbability(t *testing.T) {
	mean := paperCase(t, "hccp-rate.yaml", "sweep.workload.rate=[1,10,30]", `sweep.cache.strategy=[lce,"prob,p=0.3",hccp]`)
	lead := func(strategy, rate string) float64 {
		return 100 * (mean("origin_load", "lce", rate) - mean("origin_load", strategy, rate))
	}
	near(t, "HCCP's lead", lead("hccp", "10"), 6.7, 1.5)
	near(t, "the lead of p = 0.3", lead("prob,p=0.3", "10"), 6.3, 1.5)
	if hits := 100 * (mean("hit_ratio", "hccp", "10") - mean("hit_ratio", "lce", "10")); hits < 1.5*lead("hccp", "10") {
		t.Errorf("cache hits alone give a lead of %v points, which does not overstate it", hits)
	}
	if slow, fast := lead("hccp", "1"), lead("hccp", "30"); slow < 10 || fast > 2 {
		t.Errorf("the lead is %v points at 1 object a second and %v at 30, so the rate does not decide it", slow, fast)
	}
}

func TestPaperCaseProbCachesLeadTurnsOnTheCacheSize(t *testing.T) {
	mean := paperCase(t, "probcache-readings.yaml", "sweep.cache.strategy=[lce,lcd,probcache-plus]")
	lead := func(other, size string) float64 {
		return 100 * (mean("origin_load", other, size) - mean("origin_load", "probcache-plus", size))
	}
	// The paper has 10 points against both. Only some sizes come near that, and only against LCE.
	for size, reached := range map[string]bool{"1": false, "5": true, "10": true, "50": false} {
		if got := lead("lce", size); (got > 10/1.5) != reached {
			t.Errorf("with caches of %s, the lead over LCE is %v points", size, got)
		}
		if got := lead("lcd", size); got > 10/1.5 {
			t.Errorf("with caches of %s, the lead over LCD is %v points", size, got)
		}
	}
}

// At the length of the paper's runs, that is. MAGIC goes on improving for longer than LCD.
func TestPaperCaseLCDSavesMoreHopsThanMagicWithFewerWrites(t *testing.T) {
	mean := paperCase(t, "magic-vs-lcd.yaml", "sweep.cache.strategy=[magic,lcd]")
	near(t, "LCD's hop reduction over MAGIC's", mean("hop_reduction", "lcd", "")/mean("hop_reduction", "magic", ""), 1.15, 0.03)
	if lcd, magic := mean("cache_writes", "lcd", ""), mean("cache_writes", "magic", ""); lcd >= magic {
		t.Errorf("LCD makes %v writes, and MAGIC %v", lcd, magic)
	}
}
