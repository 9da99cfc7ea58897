package test

import (
	"bytes"
	"testing"
)

// Under lcd, five requests for one chunk cross 4, 3, 2, 1 and 1 links. Under hash with
// one cache, at the top, they cross 4, 3, 3, 3 and 3. All but the first link of each has
// a Leg of 7 bytes, there and back.
func TestCostsWorkedOutByHand(t *testing.T) {
	for _, backend := range []string{"sim", "netns", "workers", "docker"} {
		t.Run(backend, func(t *testing.T) {
			f := run(t, append(on(t, backend), "topology=line,routers=3", "links.delay=0", "workload.catalog=1", "workload.rate=20",
				"workload.warmup=0", "workload.requests=5", "sweep.cache.nodes=[{r0: {size: 1}}, {r1: {size: 0}, r2: {size: 0}}]",
				"sweep.cache.strategy=[lcd,hash]")...)
			rows := f.table(t, "summary.csv")
			lcd, hash := rows[0], rows[3]
			near(t, "lcd's request hops", lcd.number("request_hops"), 11.0/5, 1e-9)
			near(t, "lcd's control bytes", lcd.number("control_bytes_per_request"), 0, 0)
			near(t, "hash's request hops", hash.number("request_hops"), 16.0/5, 1e-9)
			near(t, "hash's control bytes", hash.number("control_bytes_per_request"), 11*2*7.0/5, 1e-9)
			near(t, "hash's bytes", hash.number("bytes_per_request"), sum(f.table(t, "0004/links.csv"), "bytes")/5, 1e-9)
		})
	}
}

// What a policy sends beyond an Interest and a Data for each crossing of Data is its own.
func TestControlBytesAreWhatPlainTrafficDoesNotExplain(t *testing.T) {
	t.Parallel()
	corpus(t, "zoo")
	f := run(t, "backend=sim", "topology=zoo,name=Geant2012", "workload.warmup=10000", "repeat=1",
		"sweep.cache.strategy=[none,hash,dcm]", "rank_by=control_bytes_per_request")
	crossing := f.runs[0].Metrics["bytes_per_request"] / f.runs[0].Metrics["data_per_request"]
	for _, r := range f.runs {
		// Trip headers differ by a byte or two with the length of the path.
		m := r.Metrics
		near(t, r.Strategy+"'s control bytes", m["control_bytes_per_request"], m["bytes_per_request"]-crossing*m["data_per_request"],
			0.01*m["bytes_per_request"])
	}
	near(t, "hash's control bytes", f.runs[1].Metrics["control_bytes_per_request"], 60, 10)
	for _, heading := range []string{"Request hops", "Bytes per request", "ontrol bytes per request"} {
		if !bytes.Contains(f.file(t, "report.html"), []byte(heading)) {
			t.Errorf("the report lacks %q", heading)
		}
	}
}

// With links of 1 µs and no aggregation, a request takes 2 µs for each link that it crosses.
func TestRequestHopsCountVainDetours(t *testing.T) {
	t.Parallel()
	f := run(t, "backend=sim", "topology=tree,depth=5", "links.delay=1us", "workload.warmup=2000", "workload.requests=3000",
		"cache.size=10", "cache.strategy=breadcrumbs")
	m := f.runs[0].Metrics
	if m["aggregated"] > 0 || m["request_hops"] <= m["mean_hops"] {
		t.Fatalf("want detours and no aggregation: %v", m)
	}
	near(t, "the request hops", m["request_hops"], 1000*m["latency_mean_ms"]/2, 1e-9)
}
