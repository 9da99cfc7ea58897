package report

import (
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results/internal/compare"
)

// metric is a column of summary.csv, and its label on an axis.
type metric struct{ name, label string }

func (m metric) of(r *run) float64 { return compare.Figure(r.Metrics, m.name) }

// noun is the label without its unit.
func (m metric) noun() string {
	noun, _, _ := strings.Cut(m.label, " (")
	return noun
}

func lowered(label string) string { return strings.ToLower(label[:1]) + label[1:] }

var (
	hitRatio       = metric{"hit_ratio", "Hit ratio"}
	objectHitRatio = metric{"object_hit_ratio", "Object hit ratio"}
	byteHitRatio   = metric{"byte_hit_ratio", "Byte hit ratio"}
	meanHops       = metric{"mean_hops", "Mean distance (hops)"}
	meanLatency    = metric{"latency_mean_ms", "Mean latency (ms)"}
	ofOptimum      = metric{"share_of_optimum", "Hops saved (share of optimum)"}

	onPathHitRatio  = metric{"on_path_hit_ratio", "On-path hit ratio"}
	offPathHitRatio = metric{"off_path_hit_ratio", "Off-path hit ratio"}
)

// metrics leaves out the counts that only scale a ratio. The first mainMetrics are
// always in view.
var metrics = []metric{
	hitRatio, objectHitRatio, byteHitRatio,
	{"origin_load", "Origin load (per request)"},
	meanHops,
	{"hop_reduction", "Hop reduction (share of hops)"},
	ofOptimum,
	meanLatency,
	{"cache_ops_per_router", "Writes per router (chunks)"},
	{"latency_p50_ms", "Median latency (ms)"},
	{"latency_p99_ms", "99th percentile latency (ms)"},
	{"download_mean_ms", "Mean download time (ms)"},
	{"download_p50_ms", "Median download time (ms)"},
	{"download_p99_ms", "99th percentile download (ms)"},
	{"evictions", "Evictions (chunks)"},
	{"stale_per_request", "Stale copies found per request"},
	{"copies_per_chunk", "Copies per cached chunk"},
	{"cmfi", "Fairness index (CMFI)"},
	{"aggregated", "Aggregated requests"},
	{"failed", "Failed requests"},
	{"retransmissions", "Retransmissions (Interests)"},
	{"data_per_request", "Data packets per request"},
	{"control_per_request", "Control messages per request"},
	{"request_hops", "Request hops (links, with detours)"},
	{"path_stretch", "Path stretch (1 is the origin)"},
	onPathHitRatio, offPathHitRatio,
	{"link_load_mean_mbps", "Mean link load (Mbit/s)"},
	{"link_load_max_mbps", "Highest link load (Mbit/s)"},
	{"bytes_per_request", "Traffic (bytes per request)"},
	{"control_bytes_per_request", "Control (bytes per request)"},
	{"header_bytes_per_request", "Header (bytes per request)"},
	{"table_entries_per_router", "Tables (entries per router)"},
	{"table_bytes_per_router", "Tables (bytes per router)"},
}

const mainMetrics = 9

// informs reports whether a metric is worth a figure: it is not zero throughout, nor a
// download time that repeats the latency, as it does when objects are single chunks.
func (m metric) informs(runs []*run) bool {
	if m == onPathHitRatio && !offPathHitRatio.informs(runs) {
		return false // it would repeat the hit ratio
	}
	like, isDownload := strings.CutPrefix(m.name, "download")
	return slices.ContainsFunc(runs, func(r *run) bool {
		value := r.Metrics[m.name]
		return value != 0 && (!isDownload || value != r.Metrics["latency"+like])
	})
}

func sizesDiffer(runs []*run) bool {
	return slices.ContainsFunc(runs, func(r *run) bool { return r.SizesDiffer })
}

func total(runs []*run, name string) (sum float64) {
	for _, r := range runs {
		sum += r.Metrics[name]
	}
	return sum
}

func degradedOf(runs []*run) []*run {
	return filter(runs, func(r *run) bool { return r.Fidelity.Degraded() })
}
