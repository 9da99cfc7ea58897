package results

import (
	"bytes"
	"encoding/csv"
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/internal/tally"
)

const ms = time.Millisecond

// worked is a sound emulated run on the line c, r1, r2, p with links of 1 ms. Of ten
// requests, three hit r1, one hits r2, five reach p and one joins one of those at r1.
func worked() *Observation {
	c := &tally.Consumer{Requests: 10, OriginHops: 30}
	request := func(interval, times int, o tally.Outcomes, latency time.Duration) {
		o.Latency = float64(latency)
		for range times {
			c.Record(interval, interval, &o, false)
			c.Latencies.Observe(latency)
			c.Lateness.Observe(0)
		}
	}
	request(0, 5, tally.Outcomes{OriginHits: 1, Hops: 3}, 6*ms)
	request(0, 1, tally.Outcomes{Aggregated: 1, Hops: 3}, 5*ms)
	request(2, 3, tally.Outcomes{CacheHits: 1, Hops: 1}, 2*ms)
	request(2, 1, tally.Outcomes{CacheHits: 1, Hops: 2}, 4*ms)

	up := func(n int64) tally.Face {
		return tally.Face{Interests: n, Received: n, Wire: tally.Wire{Transmitted: n, Arrived: n}}
	}
	down := func(n int64) tally.Face {
		return tally.Face{Data: n, NoteBytes: 2 * n, Received: n, Wire: tally.Wire{Transmitted: n, Arrived: n}}
	}
	shape := link.Shape{Delay: ms}
	return &Observation{
		Nodes: []Node{
			{ID: "c", Role: "consumer", Node: tally.Node{Consumer: c, Faces: []tally.Face{up(10)}}},
			{ID: "r1", Role: "router", Node: tally.Node{
				Router: &tally.Router{Caching: tally.Caching{Lookups: 10, Hits: 3, Writes: 6, Evictions: 4}, Fairness: 6},
				Faces:  []tally.Face{down(10), up(6)},
			}},
			{ID: "r2", Role: "router", Node: tally.Node{
				Router: &tally.Router{Caching: tally.Caching{Lookups: 6, Hits: 1, Writes: 5, Evictions: 3}, Fairness: 2.5},
				Faces:  []tally.Face{down(6), up(5)},
			}},
			{ID: "p", Role: "producer", Node: tally.Node{Served: 5, Faces: []tally.Face{down(5)}}},
		},
		Links:    []Link{{[2]int{0, 1}, [2]int{0, 0}, shape}, {[2]int{1, 2}, [2]int{1, 0}, shape}, {[2]int{2, 3}, [2]int{1, 0}, shape}},
		Requests: 10, Span: time.Second, Interval: 300 * ms,
		Host: &tally.Host{CPU: 100 * ms, Elapsed: time.Second, Cores: 2}, Speedup: 1,
	}
}

func TestMetricsOfAWorkedRun(t *testing.T) {
	want := Metrics{
		"requests": 10, "satisfied": 10, "failed": 0, "cache_hits": 4, "origin_hits": 5, "aggregated": 1, "unclassified": 0,
		"hit_ratio": 0.4, "origin_load": 0.5, "mean_hops": 2.3, "hop_reduction": 1 - 23.0/30,
		"data_per_request": 2.1, "control_per_request": 0, "header_bytes_per_request": 4.2,
		"cache_writes": 11, "evictions": 7, "cache_ops_per_router": 5.5, "cmfi": 8.5 / 11,
		"latency_mean_ms": 4.5, "latency_p50_ms": 5, "latency_p99_ms": 6, "retransmissions": 0,
	}
	got := worked().Metrics()
	maps.DeleteFunc(got, func(name string, _ float64) bool { _, listed := want[name]; return !listed })
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Error(diff)
	}
}

func TestCostsOfAWorkedRun(t *testing.T) {
	o := worked()
	// r1 also steers two requests, in vain, and sends one message.
	f := &o.Nodes[1].Faces[1]
	f.Control, f.Steered, f.Bytes, f.ControlBytes = 3, 2, 900, 214
	o.Nodes[3].Faces[0].Bytes = 5000
	want := Metrics{"bytes_per_request": 590, "control_bytes_per_request": 21.4, "request_hops": 2.3}
	for name, value := range want {
		if got := o.Metrics()[name]; got != value {
			t.Errorf("%s is %v, want %v", name, got, value)
		}
	}
	f.Unseen = 1
	for name := range want {
		if got, ok := o.Metrics()[name]; ok {
			t.Errorf("with frames that nobody counted, %s is %v", name, got)
		}
	}
}

// The Interests cross 21 links and the Data 23, against 30 each way to the origin. Between the
// routers go 6 Interests and 6 Data in half a second, each with 42 bytes of headers.
func TestPathsAndLoadsOfAWorkedRun(t *testing.T) {
	o := worked()
	o.Span, o.Nodes[0].Consumer.OffPathHits = 500*ms, 1
	up, down := &o.Nodes[1].Faces[1], &o.Nodes[2].Faces[0]
	up.Bytes, down.Bytes, o.Nodes[1].Faces[0].Bytes = 6*58, 6*958, 10*958
	expect := func(when string, want Metrics) {
		got := o.Metrics()
		maps.DeleteFunc(got, func(name string, _ float64) bool {
			return !strings.Contains(name, "path_") && !strings.HasPrefix(name, "link_")
		})
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); diff != "" {
			t.Errorf("%s: %s", when, diff)
		}
	}
	expect("as it is", Metrics{"path_stretch": 44.0 / 60, "on_path_hit_ratio": 0.3, "off_path_hit_ratio": 0.1,
		"link_load_mean_mbps": 0.0528, "link_load_max_mbps": 0.096})
	o.Span, up.Control, up.Steered = 1, 2, 2
	expect("with two vain detours, all at one time", Metrics{"path_stretch": 46.0 / 60, "on_path_hit_ratio": 0.3, "off_path_hit_ratio": 0.1})
	o.Span, down.Unseen = time.Second, 1
	expect("with frames that nobody counted", Metrics{"on_path_hit_ratio": 0.3, "off_path_hit_ratio": 0.1})
}

func TestRatiosLeaveOutFailedRequests(t *testing.T) {
	o := worked()
	c := o.Nodes[0].Consumer
	c.Requests, c.Failed = 20, 10
	if m := o.Metrics(); m["hit_ratio"] != 0.4 || m["origin_load"] != 0.5 || m["mean_hops"] != 2.3 {
		t.Errorf("with half the requests failed: %v", m)
	}
	*c = tally.Consumer{Requests: 10, Outcomes: tally.Outcomes{Failed: 10}}
	for _, name := range []string{"hit_ratio", "origin_load", "hop_reduction", "latency_mean_ms", "latency_p99_ms"} {
		if value, ok := o.Metrics()[name]; ok {
			t.Errorf("with nothing satisfied, %s is %v", name, value)
		}
	}
}

// expectColumns compares some columns of a CSV file, by name.
func expectColumns(t *testing.T, file []byte, want map[string][]string) {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(file)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	got := map[string][]string{}
	for _, record := range records[1:] {
		for i, name := range records[0] {
			if want[name] != nil {
				got[name] = append(got[name], record[i])
			}
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestTablesOfAWorkedRun(t *testing.T) {
	files := worked().tables()
	expectColumns(t, files["nodes.csv"], map[string][]string{
		"node":      {"c", "r1", "r2", "p"},
		"hit_ratio": {"", "0.3", "0.166666666667", ""},
		"hit_share": {"", "0.3", "0.1", ""},
		"mean_hops": {"2.3", "", "", ""},
		"served":    {"0", "0", "0", "5"},
	})
	expectColumns(t, files["links.csv"], map[string][]string{
		"source":          {"c", "r1", "r1", "r2", "r2", "p"},
		"interests":       {"10", "0", "6", "0", "5", "0"},
		"kernel_received": {"10", "10", "6", "6", "5", "5"},
	})
	expectColumns(t, files["timeline.csv"], map[string][]string{
		"time_s":          {"0", "0.3", "0.6", "0.9"},
		"requests":        {"6", "0", "4", "0"},
		"hit_ratio":       {"0", "", "1", ""},
		"latency_mean_ms": {"5.83333333333", "", "2.5", ""},
	})
	expectColumns(t, files["latency.csv"], map[string][]string{"latency_ms": {"2", "4", "5", "6"}, "requests": {"3", "1", "1", "5"}})
}

func TestSpreadsheetsSeeNoFormula(t *testing.T) {
	cells := []any{"=1+1", " @SUM(A1)", "\t-a", "+inf", "-5", "a=b", "a,\"b\"\n=c", -0.25, 1e15 + 1}
	expectColumns(t, table([]column[any]{{"=key", func(v any) any { return v }}}, cells), map[string][]string{
		"'=key": {"'=1+1", "' @SUM(A1)", "'\t-a", "'+inf", "-5", "a=b", "a,\"b\"\n=c", "-0.25", "1000000000000001"},
	})
}
