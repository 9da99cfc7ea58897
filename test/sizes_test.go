package test

import (
	"container/list"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var oneCache = []string{"backend=sim", "topology=line,routers=1", "links.delay=0s"}

// One object of 20 chunks is asked for once, and one of 500 bytes four times.
func TestHitsByObjectAndByByte(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out")
	status, text := finish(t, command(runArgs(out, append(oneCache, "workload.trace=testdata/object-hits.csv", "rank_by=byte_hit_ratio",
		"--strategy=lce", "--strategy=none", "sweep.cache.size=[100kB,1MiB]")...)...))
	if status != 0 || !strings.Contains(text, "object hit ratio") || !strings.Contains(text, "0.6000") {
		t.Fatalf("exit status %d:\n%s", status, text)
	}
	f := open(t, out)
	r := f.table(t, "summary.csv")[0]
	near(t, "chunks in 100kB", r.number("cache_size"), 97, 0)
	near(t, "hit ratio", r.number("hit_ratio"), 3.0/24, 1e-9)
	near(t, "object hit ratio", r.number("object_hit_ratio"), 0.6, 1e-9)
	near(t, "byte hit ratio", r.number("byte_hit_ratio"), 1500.0/22480, 1e-9)
	for _, want := range []string{"Object hit ratio", "highest byte hit ratio", "Cache size per router (kB)"} {
		if !strings.Contains(string(f.file(t, "report.html")), want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

// The second request finds the first of its chunks alone, and the third finds all.
func TestAnObjectIsAHitOnlyIfEveryChunkIs(t *testing.T) {
	t.Parallel()
	m := run(t, append(oneCache, traceOf(t, "time,object,size\n0,1,1024\n1,1,2100\n2,1,2100\n2,2,0\n"))...).runs[0].Metrics
	near(t, "object hit ratio", m["object_hit_ratio"], 0.25, 0)
	near(t, "byte hit ratio", m["byte_hit_ratio"], (1024.0+2100)/(1024+2*2100), 1e-12)
}

// On a slow host the second request may aggregate, so the hits are not assumed.
func TestEmulatedConsumersKnowTrueSizes(t *testing.T) {
	t.Parallel()
	m := run(t, append(on(t, "netns"), "topology=line,routers=1", traceOf(t, "time,object,size\n0,1,100\n0.2,1,100\n0.2,2,2000\n"))...).runs[0].Metrics
	near(t, "object hit ratio", m["object_hit_ratio"], m["cache_hits"]/3, 1e-12)
	near(t, "byte hit ratio", m["byte_hit_ratio"], m["cache_hits"]*100/2200, 1e-12)
}

func traceOf(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "trace.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return "workload.trace=" + path
}

// sizedTrace returns requests for objects of 1 to 4 chunks, their distinct chunks, and
// their byte hit ratio in an LRU cache of whole objects.
func sizedTrace(requests, cacheBytes int) (text string, distinct int, byteHits float64) {
	popularity := rand.NewZipf(rand.New(rand.NewPCG(1, 2)), 1.3, 500, 20_000)
	sizeOf := func(object uint64) int { return 1024 * int(1+object%4) }
	lines, seen := []string{"time,object,size"}, map[uint64]bool{}
	cache, places := list.New(), map[uint64]*list.Element{}
	var held, hit, all int
	for i := range requests {
		object := 1 + popularity.Uint64()
		size := sizeOf(object)
		if lines, all = append(lines, fmt.Sprintf("%d,%d,%d", i, object, size)), all+size; !seen[object] {
			seen[object], distinct = true, distinct+size/1024
		}
		if place := places[object]; place != nil {
			hit += size
			cache.MoveToFront(place)
			continue
		}
		for places[object], held = cache.PushFront(object), held+size; held > cacheBytes; {
			victim := cache.Remove(cache.Back()).(uint64)
			places[victim], held = nil, held-sizeOf(victim)
		}
	}
	return strings.Join(lines, "\n"), distinct, float64(hit) / float64(all)
}

func TestCacheSizesUnderATrace(t *testing.T) {
	t.Parallel()
	text, distinct, want := sizedTrace(40_000, 5<<20)
	common := slices.Concat(oneCache, []string{traceOf(t, text)})
	whole := run(t, append(common, "sweep.cache.size=[5MiB,50%]")...).runs
	near(t, "byte hit ratio", whole[0].Metrics["byte_hit_ratio"], want, 0.002)
	near(t, "half of the distinct chunks", float64(whole[1].CacheSize), float64(distinct)/2, 0.5)

	const seeds = 5
	sampled := run(t, append(common, "sweep.cache.size=[5MiB,50%]", "workload.sample=20%", fmt.Sprint("repeat=", seeds))...).runs
	var hits, requests, chunks float64
	for i, r := range sampled[:seeds] {
		near(t, "the scaled cache", float64(r.CacheSize), 1024, 0)
		hits, requests, chunks = hits+r.Metrics["byte_hit_ratio"], requests+r.Metrics["requests"], chunks+float64(sampled[seeds+i].CacheSize)
	}
	near(t, "the samples' byte hit ratio", hits/seeds, want, 0.03)
	near(t, "their share of the requests", requests/seeds/whole[0].Metrics["requests"], 0.2, 0.02)
	near(t, "their share of the distinct chunks", chunks/seeds/float64(whole[1].CacheSize), 0.2, 0.02)
	if sampled[0].Metrics["requests"] == sampled[1].Metrics["requests"] {
		t.Error("two seeds replayed the same sample")
	}
}

func TestSizesThatMisleadAreNamed(t *testing.T) {
	t.Parallel()
	trace := traceOf(t, "time,object,size\n0,1,100\n1,2,100\n2,3,100\n3,4,100\n4,5,100\n5,6,100\n6,7,100\n7,8,100\n")
	for _, c := range []struct {
		settings string
		status   int
		want     string
	}{
		{"cache.size=1MB", 0, "fill only 9% of their chunks"},
		{"cache.size=1%", 2, "8 distinct chunks is no chunk"},
		{"workload.sample=90%", 0, "a scaled cache holds under 100 objects"},
		{"workload.sample=0.1%", 2, "raise workload.sample"},
		{"workload.sample=0.1% cache.size=1GB", 2, "has no request"},
		{"workload.sample=90% cache.strategy=static", 2, "static cannot tell"},
	} {
		args := runArgs("", append(strings.Fields(c.settings), "backend=sim", trace)...)[3:]
		if status, text := finish(t, command(append([]string{"check"}, args...)...)); status != c.status || !strings.Contains(text, c.want) {
			t.Errorf("%s: exit status %d, want %d and %q:\n%s", c.settings, status, c.status, c.want, text)
		}
	}
}
