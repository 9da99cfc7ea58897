package ranking

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/results/internal/compare"
)

// Metric is a column of summary.csv that can order policies.
type Metric struct {
	Name   string
	Noun   string // in a sentence
	Unit   string
	Digits int
	Lower  bool // is better
}

// The metrics that rankings show or check, whichever orders them.
var (
	HitRatio       = Metric{"hit_ratio", "hit ratio", "", 4, false}
	HitsPerRequest = Metric{"hits_per_request", "hits per request", "", 4, false}
	ObjectHitRatio = Metric{"object_hit_ratio", "object hit ratio", "", 4, false}
	ByteHitRatio   = Metric{"byte_hit_ratio", "byte hit ratio", "", 4, false}
	OriginLoad     = Metric{"origin_load", "origin load", "", 4, true}
	Hops           = Metric{"mean_hops", "hops", "", 3, true}
	Latency        = Metric{"latency_mean_ms", "latency", "ms", 2, true}
	Failed         = Metric{"failed", "failed requests", "", 0, true}
	Bytes          = Metric{"bytes_per_request", "bytes per request", "", 1, true}
	ControlBytes   = Metric{"control_bytes_per_request", "control bytes per request", "", 1, true}
	RequestHops    = Metric{"request_hops", "request hops", "", 3, true}
	OfOptimum      = Metric{"share_of_optimum", "share of optimum", "", 3, false}
	hopReduction   = Metric{"hop_reduction", "hop reduction", "", 4, false}
)

// metrics leaves out those of which neither more nor less is plainly better.
var metrics = []Metric{
	HitRatio, HitsPerRequest, OriginLoad, Hops,
	hopReduction,
	Latency,
	{"latency_p50_ms", "median latency", "ms", 2, true},
	{"latency_p99_ms", "p99 latency", "ms", 2, true},
	{"download_mean_ms", "download time", "ms", 2, true},
	{"download_p50_ms", "median download time", "ms", 2, true},
	{"download_p99_ms", "p99 download time", "ms", 2, true},
	{"satisfied", "satisfied requests", "", 0, false},
	Failed,
	{"retransmissions", "retransmissions", "", 0, true},
	{"data_per_request", "Data packets per request", "", 3, true},
	{"control_per_request", "control messages per request", "", 4, true},
	{"header_bytes_per_request", "header bytes per request", "", 2, true},
	{"cache_writes", "cache writes", "", 0, true},
	{"evictions", "evictions", "", 0, true},
	{"cache_ops_per_router", "writes per router", "", 1, true},
	{"table_entries_per_router", "table entries per router", "", 1, true},
	{"table_bytes_per_router", "table bytes per router", "", 0, true},
	Bytes, ControlBytes, RequestHops, ObjectHitRatio, ByteHitRatio,
	{"path_stretch", "path stretch", "", 3, true},
	{"link_load_mean_mbps", "mean link load", "Mbit/s", 3, true},
	{"link_load_max_mbps", "load on the busiest link", "Mbit/s", 3, true},
	OfOptimum,
}

// Names lists the metrics.
func Names() (names []string) {
	for _, m := range metrics {
		names = append(names, m.Name)
	}
	return names
}

// Find returns the metric of a name.
func Find(name string) (Metric, error) {
	name, err := spec.ParseWord(name, Names())
	if err != nil {
		return Metric{}, err
	}
	return metrics[slices.Index(Names(), name)], nil
}

// Of returns the metric among a run's figures, or NaN if it is undefined.
func (m Metric) Of(figures map[string]float64) float64 {
	if m.Name == HitsPerRequest.Name {
		return share(figures, "cache_hits", "requests")
	}
	return compare.Figure(figures, m.Name)
}

func share(figures map[string]float64, part, whole string) float64 {
	return compare.Ratio(compare.Figure(figures, part), compare.Figure(figures, whole))
}

// Layout is the format of the metric's values.
func (m Metric) Layout() string { return fmt.Sprintf("%%.%df", m.Digits) }

// WithUnit adds the metric's unit to a value or a heading.
func (m Metric) WithUnit(text string) string { return strings.TrimSpace(text + " " + m.Unit) }

// Best names the better end of the metric: "highest hit ratio", "fewest hops".
func (m Metric) Best() string {
	first, _, _ := strings.Cut(m.Noun, " per ")
	switch counted := strings.HasSuffix(first, "s"); {
	case counted && m.Lower:
		return "fewest " + m.Noun
	case counted:
		return "most " + m.Noun
	case m.Lower:
		return "lowest " + m.Noun
	}
	return "highest " + m.Noun
}

// merit turns a value or a difference so that more is better.
func (m Metric) merit(value float64) float64 {
	if m.Lower {
		return -value
	}
	return value
}
