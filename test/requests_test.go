package test

import (
	"bytes"
	"compress/gzip"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func (f folder) requests(t *testing.T, run string) []row {
	t.Helper()
	r, err := gzip.NewReader(bytes.NewReader(f.file(t, run+"/requests.csv.gz")))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return parseCSV(t, text)
}

// checkRequestLog holds a run's log against what its consumers, routers and producers counted.
func checkRequestLog(t *testing.T, f folder, index int, run string) {
	t.Helper()
	rows, m := f.requests(t, run), f.runs[index].Metrics
	count := map[string]float64{}
	for _, r := range rows {
		count[r["outcome"]]++
		count["from "+r["consumer"]]++
		count[r["outcome"]+" at "+r["served_by"]]++
	}
	for outcome, metric := range map[string]string{"cache_hit": "cache_hits", "origin_hit": "origin_hits", "aggregated": "aggregated", "failed": "failed"} {
		near(t, metric, count[outcome], m[metric], 0)
	}
	near(t, "rows", float64(len(rows)), m["requests"], 0)
	near(t, "answers without a server", count["cache_hit at "]+count["origin_hit at "]+count["aggregated at "], 0, 0)
	rows = slices.DeleteFunc(rows, func(r row) bool { return r["outcome"] == "failed" && r["hops"]+r["latency_ms"]+r["served_by"] == "" })
	near(t, "hops", sum(rows, "hops")/m["satisfied"], m["mean_hops"], 1e-9)
	near(t, "latency", sum(rows, "latency_ms")/m["satisfied"], m["latency_mean_ms"], 1e-6)
	for _, n := range f.table(t, run+"/nodes.csv") {
		if n["requests"] != "" {
			near(t, "requests of "+n["node"], count["from "+n["node"]], n.number("requests"), 0)
		}
		// An answer that was lost, or sent twice, is counted by its server alone.
		if m["retransmissions"]+m["failed"] == 0 {
			near(t, "hits of "+n["node"], count["cache_hit at "+n["node"]], n.number("hits"), 0)
			near(t, "answers of "+n["node"], count["origin_hit at "+n["node"]], n.number("served"), 0)
		}
	}
}

func TestRequestLogAddsUp(t *testing.T) {
	t.Parallel()
	for _, backend := range []string{"sim", "netns", "workers", "docker"} {
		t.Run(backend, func(t *testing.T) {
			t.Parallel()
			f := run(t, append(on(t, backend), "--topo=line,routers=2", "consumers=all", "log=requests", "cache.size=20", "workload.catalog=100",
				"workload.chunks=2", "workload.requests=500", "workload.warmup=500", "workload.warmup_on=sim", "--strategy=lce", "--strategy=hash")...)
			checkRequestLog(t, f, 0, "0001")
			checkRequestLog(t, f, 1, "0002")
		})
	}
}

// Links are full and lossy, so that one more byte in a packet would show.
func TestRequestLogChangesNothing(t *testing.T) {
	t.Parallel()
	settings := []string{"backend=sim", "links.bandwidth=5Mbit", "links.loss=2%", "workload.retries=1", "workload.warmup=500", "workload.requests=2000", "--strategy=probcache"}
	logging := append(slices.Clone(settings), "log=requests")
	plain, logged, again := run(t, settings...), run(t, logging...), run(t, logging...)
	if m := plain.runs[0].Metrics; m["failed"] == 0 || m["aggregated"] == 0 || !maps.Equal(m, logged.runs[0].Metrics) {
		t.Errorf("without the log: %v\nwith it: %v", m, logged.runs[0].Metrics)
	}
	checkRequestLog(t, logged, 0, "0001")
	if !bytes.Equal(logged.file(t, "0001/requests.csv.gz"), again.file(t, "0001/requests.csv.gz")) {
		t.Error("two simulations wrote different logs")
	}
	if _, err := os.Stat(filepath.Join(plain.path, "0001/requests.csv.gz")); err == nil {
		t.Error("a log was written unasked")
	}
	merged := folder{path: filepath.Join(t.TempDir(), "merged")}
	if status, text := finish(t, command("report", "--out", merged.path, plain.path, logged.path)); status != 0 {
		t.Fatal(text)
	}
	if rows := merged.table(t, "summary.csv"); len(rows) != 1 {
		t.Errorf("the runs are the same, but the report has %d", len(rows))
	}
}

func TestRequestLogRows(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for name, text := range map[string]string{
		"net.json":  `{"nodes": [{"id": "-c", "role": "consumer"}, {"id": "=a,\"b", "role": "router"}, {"id": "@p", "role": "producer"}], "links": [{"source": "-c", "target": "=a,\"b"}, {"source": "=a,\"b", "target": "@p"}]}`,
		"trace.csv": "time,object,size\n0,7,10\n0.00025,7,10\n1.05,7,2000\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	f := run(t, "backend=sim", "log=requests", "topology="+filepath.Join(dir, "net.json"), "workload.trace="+filepath.Join(dir, "trace.csv"))
	var got []string
	for _, r := range f.requests(t, "0001") {
		got = append(got, strings.Join([]string{r["time_s"], r["consumer"], r["object"], r["chunk"], r["served_by"], r["outcome"], r["hops"], r["latency_ms"]}, " "))
	}
	want := []string{"0 '-c 7 0 '@p origin_hit 2 4", "0.00025 '-c 7 0 '@p aggregated 2 3.75", `1.05 '-c 7 0 '=a,"b cache_hit 1 2`, "1.052 '-c 7 1 '@p origin_hit 2 4"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}
