package test

import (
	"path/filepath"
	"testing"
)

func TestAnAutomaticTimelineStaysShortWhenDownloadsOutlastArrivals(t *testing.T) {
	t.Parallel()
	settings := []string{"backend=sim", "workload.chunks=3000", "workload.warmup=0", "workload.requests=3", "workload.catalog=2", "watch=1"}
	f := run(t, append(settings, "repeat=3", "sweep.cache.strategy=[lce,lcd]")...)
	for _, id := range []string{"0001", "0002", "0003", "0004", "0005", "0006"} {
		for _, file := range []string{"timeline.csv", "watch.csv"} {
			if rows := len(f.table(t, filepath.Join(id, file))); rows < 100 || rows > 250 {
				t.Errorf("%s has %d rows", file, rows)
			}
		}
	}
	auto, exact := f.table(t, "0001/timeline.csv"), run(t, append(settings, "timeline=1ms")...).table(t, "0001/timeline.csv")
	length := int(auto[1].number("time_s")*1000 + 0.5)
	for i, r := range auto {
		if want := sum(exact[i*length:min((i+1)*length, len(exact))], "requests"); r.number("requests") != want {
			t.Fatalf("row %d has %s requests, want %v", i, r["requests"], want)
		}
	}
	if sum(auto, "requests") != 9000 {
		t.Errorf("%v requests", sum(auto, "requests"))
	}
}

func TestHitsOnTheWatchedObjectCompareAcrossIntervals(t *testing.T) {
	t.Parallel()
	// Copies at the edge end a download sooner, so its timeline has shorter intervals.
	f := run(t, "backend=sim", "workload.chunks=500", "workload.warmup=20", "workload.requests=20", "workload.catalog=1", "watch=1",
		"cache.size=500", "sweep.cache.strategy=[lce,none]")
	if a, b := f.table(t, "0001/watch.csv")[1]["time_s"], f.table(t, "0002/watch.csv")[1]["time_s"]; a == b {
		t.Fatalf("both intervals are %s s", a)
	}
	figure := f.table(t, "figures/watch-hits.csv")
	// Each point stands in the middle of its time.
	near(t, "the hits under the curve", sum(figure, "hits_per_s")*2*figure[0].number("time_s"), 10_000, 500)
}
