package results

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/link"
)

// The verdict's thresholds. docs/fidelity.md explains each.
const (
	lateAfter      = 20 * time.Millisecond // on the wall clock
	maxLateShare   = 0.01
	maxOverhead    = 0.10 // of the mean latency
	maxAggregation = 0.01 // of requests, on links that take no time
	maxCPU         = 0.90 // of all cores
	maxThrottled   = 0.01 // of the phase
)

// Fidelity says whether a run's numbers can be trusted, and on what evidence.
type Fidelity struct {
	Verdict string   `json:"verdict"` // "ok" or "degraded"
	Reasons []Reason `json:"reasons"`
	// SuggestedSpeedup is set when a slower pace would fix the run.
	SuggestedSpeedup float64 `json:"suggested_speedup,omitempty"`
	// StallMs is set instead when the host stalled and otherwise kept up. It is the longest
	// that a request was held up, on the wall clock.
	StallMs float64 `json:"stall_ms,omitempty"`

	UnaccountedRequests int64 `json:"unaccounted_requests"`
	UnaccountedPackets  int64 `json:"unaccounted_packets"`
	LostPackets         int64 `json:"lost_packets"`
	QueueDrops          int64 `json:"queue_drops"`
	HostDrops           int64 `json:"host_drops"`

	LateShare     float64 `json:"late_share"`
	OverheadMs    float64 `json:"overhead_mean_ms"`
	OverheadShare float64 `json:"overhead_share"`
	CPUShare      float64 `json:"cpu_share"`
	CPUSeconds    float64 `json:"cpu_seconds"`
	// ThrottledShare is the part of the phase for which a CPU quota stopped nodes.
	ThrottledShare float64 `json:"throttled_share,omitempty"`
}

// Reason is one cause of a degraded verdict.
type Reason struct {
	// Check is requests, packets, corrupt, drops, lag, controller, overhead or cpu.
	Check string `json:"check"`
	Text  string `json:"text"`
}

// Degraded reports whether anything casts doubt on the run.
func (f *Fidelity) Degraded() bool { return len(f.Reasons) > 0 }

func (f *Fidelity) failIf(failed bool, check, format string, args ...any) {
	if failed {
		f.Verdict = "degraded"
		f.Reasons = append(f.Reasons, Reason{check, fmt.Sprintf(format, args...)})
	}
}

// Fidelity gives the run its verdict.
func (o *Observation) Fidelity() Fidelity {
	f := Fidelity{Verdict: "ok", Reasons: []Reason{}}
	t := o.totals()
	o.checkAccounts(&f, t)
	if o.Host == nil {
		return f
	}
	faults := len(f.Reasons)
	o.checkHost(&f, t)
	if len(f.Reasons) > faults {
		o.advise(&f, t)
	}
	return f
}

// checkAccounts looks for what no load on the host can excuse.
func (o *Observation) checkAccounts(f *Fidelity, t *totals) {
	f.LostPackets, f.QueueDrops = t.faces.Lost, t.faces.Overflowed
	f.UnaccountedRequests = abs(o.Requests-t.Requests) + abs(t.Requests-t.Satisfied()-t.Failed)
	f.failIf(f.UnaccountedRequests > 0, "requests", "of %d requests, %d were made, %d satisfied and %d failed",
		o.Requests, t.Requests, t.Satisfied(), t.Failed)
	f.failIf(t.CacheHits > t.router.Hits || t.OriginHits > t.served, "requests",
		"consumers saw %d cache hits and %d origin hits, but routers served %d and producers %d",
		t.CacheHits, t.OriginHits, t.router.Hits, t.served)

	var where string
	f.UnaccountedPackets, where = o.sumOverLinks(direction.unaccounted)
	f.failIf(f.UnaccountedPackets > 0, "packets", "%d packets are unaccounted for, most from %s", f.UnaccountedPackets, where)
	f.failIf(t.Corrupt+t.malformed > 0, "corrupt", "%d packets were malformed and %d had the wrong content", t.malformed, t.Corrupt)
}

// checkHost looks for signs that the host could not keep up.
func (o *Observation) checkHost(f *Fidelity, t *totals) {
	var where string
	f.HostDrops, where = o.sumOverLinks(direction.hostDrops)
	f.failIf(f.HostDrops > 0, "drops", "the host dropped %d packets, most from %s", f.HostDrops, where)

	var late int64
	for _, b := range t.Lateness.Buckets() {
		if float64(b.Mean())/o.Speedup > float64(lateAfter) {
			late += b.Count
		}
	}
	f.LateShare = orZero(ratio(late, t.Lateness.Total().Count))
	f.failIf(f.LateShare > maxLateShare, "lag", "consumers fell behind: %.1f%% of objects were asked for over %v late", 100*f.LateShare, lateAfter)

	f.failIf(t.Failed > 0 && f.LostPackets+f.QueueDrops+f.HostDrops+t.Nacks == 0, "lag",
		"%d requests failed though no packet was dropped: the host is too slow, or workload.timeout too short", t.Failed)

	f.failIf(o.Host.LateTurns > 0, "controller", "%d of the controller's %d answers came over half a period late; make it faster, or its period longer",
		o.Host.LateTurns, o.Host.Turns)

	f.OverheadMs = orZero(ratio(t.Overhead, t.Satisfied())) / millisecond
	f.OverheadShare = orZero(ratio(t.Overhead, t.Latency))
	if o.delayed() {
		f.failIf(f.OverheadShare > maxOverhead, "overhead", "the host added %.3f ms to the mean latency, %.0f%% of it", f.OverheadMs, 100*f.OverheadShare)
	} else if t.faces.Lost+t.Nacks == 0 && !o.limited() {
		share := ratio(t.Aggregated, t.Satisfied())
		f.failIf(share > maxAggregation, "overhead", "links take no time, yet the host's delay made %.1f%% of requests aggregate", 100*share)
	}

	f.CPUSeconds = o.Host.CPU.Seconds()
	f.CPUShare = orZero(ratio(float64(o.Host.CPU-o.Host.Draining), float64(o.Host.Elapsed)*o.Host.UsableCores()))
	f.failIf(f.CPUShare > maxCPU, "cpu", "nodes used %.0f%% of %.4g cores", 100*f.CPUShare, o.Host.UsableCores())

	f.ThrottledShare = min(orZero(ratio(float64(o.Host.Throttled), float64(o.Host.Elapsed))), 1)
	f.failIf(f.ThrottledShare > maxThrottled, "cpu", "a CPU quota throttled nodes for %.0f%% of the run; raise the cgroup's quota or docker.cpus", 100*f.ThrottledShare)
}

func (o *Observation) delayed() bool { return o.ever(func(s link.Shape) bool { return s.Delay > 0 }) }

func (o *Observation) limited() bool {
	return o.ever(func(s link.Shape) bool { return s.Bandwidth > 0 })
}

// ever reports whether any link had such a shape at any time.
func (o *Observation) ever(such func(link.Shape) bool) bool {
	return slices.ContainsFunc(o.Later, such) || slices.ContainsFunc(o.Links, func(l Link) bool { return such(l.Shape) })
}

// sumOverLinks adds up a count, and names the direction that has most of it.
func (o *Observation) sumOverLinks(count func(direction) int64) (sum int64, worst string) {
	var most int64
	for _, d := range o.directions() {
		n := count(d)
		if sum += n; n > most {
			most, worst = n, fmt.Sprintf("%q to %q", d.from.ID, d.to.ID)
		}
	}
	return sum, worst
}

func orZero(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return x
}
