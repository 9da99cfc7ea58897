package results

import (
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/results/internal/compare"
)

// Metrics holds a run's figures by column name. One that is undefined, such as
// a mean over nothing, is absent.
type Metrics map[string]float64

// totals is the sum of all nodes' counters.
type totals struct {
	tally.Consumer
	router            tally.Router
	cached            [][]uint64 // by router
	faces             tally.Face
	served, malformed int64
	routers           int64
	meanLoad, maxLoad float64
	unclearPaths      bool
	optimum           *Optimum
}

func (o *Observation) totals() *totals {
	t := &totals{unclearPaths: o.UnclearPaths, optimum: o.Optimum}
	t.meanLoad, t.maxLoad = o.linkLoads()
	for i := range o.Nodes {
		n := &o.Nodes[i]
		t.served += n.Served
		t.malformed += n.Malformed
		if n.Consumer != nil {
			t.addConsumer(n.Consumer)
		}
		if r := n.Router; r != nil {
			t.routers++
			t.router.Hits += r.Hits
			t.router.Writes += r.Writes
			t.router.Evictions += r.Evictions
			t.router.Fairness += r.Fairness
			t.router.Offered.Add(&r.Offered)
			t.router.TableEntries += r.TableEntries
			t.router.TableBytes += r.TableBytes
			t.cached = append(t.cached, r.Cached)
		}
		for _, f := range n.Faces {
			t.faces.Interests += f.Interests
			t.faces.Steered += f.Steered
			t.faces.Bytes += f.Bytes
			t.faces.ControlBytes += f.ControlBytes
			t.faces.Unseen += f.Unseen
			t.faces.Data += f.Data
			t.faces.Control += f.Control
			t.faces.NoteBytes += f.NoteBytes
			t.faces.Lost += f.Lost + f.Cut + f.Discarded
			t.faces.Overflowed += f.Overflowed
		}
	}
	return t
}

func (t *totals) addConsumer(c *tally.Consumer) {
	t.Add(&c.Outcomes)
	t.Requests += c.Requests
	t.Retransmissions += c.Retransmissions
	t.Corrupt += c.Corrupt
	t.Nacks += c.Nacks
	t.OriginHops += c.OriginHops
	t.OffPathHits += c.OffPathHits
	t.ObjectHits += c.ObjectHits
	t.Bytes += c.Bytes
	t.CacheBytes += c.CacheBytes
	t.Overhead += c.Overhead
	t.Latencies.Merge(c.Latencies)
	t.Downloads.Merge(c.Downloads)
	t.Lateness.Merge(c.Lateness)
	t.Overheads.Merge(c.Overheads)
}

// ratio is NaN when the divisor is zero.
func ratio[A, B int64 | float64](a A, b B) float64 { return compare.Ratio(float64(a), float64(b)) }

const millisecond = float64(time.Millisecond)

func meanMillis(h tally.Histogram) float64 {
	total := h.Total()
	return ratio(total.Sum, total.Count) / millisecond
}

func quantileMillis(h tally.Histogram, q float64) float64 {
	if len(h) == 0 {
		return math.NaN()
	}
	return float64(h.Quantile(q)) / millisecond
}

// perRequest divides a count on all links by the satisfied requests. It is NaN if a
// user's program sent frames, whose kinds and sizes nobody counted.
func (t *totals) perRequest(count int64) float64 {
	if t.faces.Unseen > 0 {
		return math.NaN()
	}
	return ratio(count, t.Satisfied())
}

// pathHitRatio divides the hits on or off the path by the satisfied requests.
func (t *totals) pathHitRatio(hits int64) float64 {
	if t.unclearPaths {
		return math.NaN()
	}
	return ratio(hits, t.Satisfied())
}

type metric struct {
	name string
	of   func(*totals) float64
}

// metrics lists the metrics in the order of their columns.
var metrics = slices.Concat(leadingMetrics, trailingMetrics)

// leadingMetrics come before the column fidelity, and scripts may rely on their places.
var leadingMetrics = []metric{
	{"requests", func(t *totals) float64 { return float64(t.Requests) }},
	{"satisfied", func(t *totals) float64 { return float64(t.Satisfied()) }},
	{"failed", func(t *totals) float64 { return float64(t.Failed) }},
	{"cache_hits", func(t *totals) float64 { return float64(t.CacheHits) }},
	{"origin_hits", func(t *totals) float64 { return float64(t.OriginHits) }},
	{"aggregated", func(t *totals) float64 { return float64(t.Aggregated) }},
	{"unclassified", func(t *totals) float64 { return float64(t.Unclassified) }},
	{"hit_ratio", func(t *totals) float64 { return ratio(t.CacheHits, t.Satisfied()) }},
	{"origin_load", func(t *totals) float64 { return ratio(t.served, t.Satisfied()) }},
	{"mean_hops", func(t *totals) float64 { return ratio(t.Hops, t.Satisfied()) }},
	{"hop_reduction", func(t *totals) float64 { return ratio(t.OriginHops-t.Hops, t.OriginHops) }},
	{"data_per_request", func(t *totals) float64 { return ratio(t.faces.Data, t.Satisfied()) }},
	{"control_per_request", func(t *totals) float64 { return ratio(t.faces.Control, t.Satisfied()) }},
	{"cache_writes", func(t *totals) float64 { return float64(t.router.Writes) }},
	{"evictions", func(t *totals) float64 { return float64(t.router.Evictions) }},
	{"cache_ops_per_router", func(t *totals) float64 { return ratio(t.router.Writes, t.routers) }},
	{"cmfi", func(t *totals) float64 { return ratio(t.router.Fairness, t.router.Writes-t.router.Offered.Writes) }},
	{"latency_mean_ms", func(t *totals) float64 { return meanMillis(t.Latencies) }},
	{"latency_p50_ms", func(t *totals) float64 { return quantileMillis(t.Latencies, 0.5) }},
	{"latency_p99_ms", func(t *totals) float64 { return quantileMillis(t.Latencies, 0.99) }},
	{"retransmissions", func(t *totals) float64 { return float64(t.Retransmissions) }},
	{"header_bytes_per_request", func(t *totals) float64 { return ratio(t.faces.NoteBytes, t.Satisfied()) }},
	{"download_mean_ms", func(t *totals) float64 { return meanMillis(t.Downloads) }},
	{"download_p50_ms", func(t *totals) float64 { return quantileMillis(t.Downloads, 0.5) }},
	{"download_p99_ms", func(t *totals) float64 { return quantileMillis(t.Downloads, 0.99) }},
	{"copies_per_chunk", func(t *totals) float64 { return copies(t.cached) }},
	{"table_entries_per_router", func(t *totals) float64 { return ratio(int64(t.router.TableEntries), t.routers) }},
	{"table_bytes_per_router", func(t *totals) float64 { return ratio(int64(t.router.TableBytes), t.routers) }},
}

// trailingMetrics end a row of summary.csv. A new metric goes last.
var trailingMetrics = []metric{
	{"bytes_per_request", func(t *totals) float64 { return t.perRequest(t.faces.Bytes) }},
	{"control_bytes_per_request", func(t *totals) float64 { return t.perRequest(t.faces.ControlBytes) }},
	{"request_hops", func(t *totals) float64 { return t.perRequest(t.faces.Interests + t.faces.Steered) }},
	{"object_hit_ratio", func(t *totals) float64 { return ratio(t.ObjectHits, t.Downloads.Total().Count) }},
	{"byte_hit_ratio", func(t *totals) float64 { return ratio(t.CacheBytes, t.Bytes) }},
	{"path_stretch", func(t *totals) float64 {
		return t.perRequest(t.faces.Interests+t.faces.Steered+t.Hops) / t.perRequest(2*t.OriginHops)
	}},
	{"on_path_hit_ratio", func(t *totals) float64 { return t.pathHitRatio(t.CacheHits - t.OffPathHits) }},
	{"off_path_hit_ratio", func(t *totals) float64 { return t.pathHitRatio(t.OffPathHits) }},
	{"link_load_mean_mbps", func(t *totals) float64 { return t.meanLoad }},
	{"link_load_max_mbps", func(t *totals) float64 { return t.maxLoad }},
	{"share_of_optimum", (*totals).shareOfOptimum},
}

// Metrics computes the run's figures.
func (o *Observation) Metrics() Metrics {
	t := o.totals()
	m := Metrics{}
	for _, metric := range metrics {
		if value := metric.of(t); !math.IsNaN(value) {
			m[metric.name] = value
		}
	}
	o.addStale(m, t.Satisfied())
	o.addCustom(m)
	return m
}

// get returns a metric, or NaN if it is undefined.
func (m Metrics) get(name string) float64 { return compare.Figure(m, name) }

// copies returns the chunks in all caches at the end, over the different ones.
func copies(caches [][]uint64) float64 {
	const parts = 16 // one at a time, so as not to hold every key twice
	all, distinct := 0, 0
	for _, cache := range caches {
		all += len(cache)
	}
	keys := make([]uint64, 0, all/(parts-1))
	for part := range uint64(parts) {
		keys = keys[:0]
		for _, cache := range caches {
			for _, key := range cache {
				if key%parts == part {
					keys = append(keys, key)
				}
			}
		}
		slices.Sort(keys)
		distinct += len(slices.Compact(keys))
	}
	return ratio(int64(all), int64(distinct))
}
