package orchestrator

import (
	"testing"

	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// BenchmarkSimulator is for profiling; `make bench` compares.
func BenchmarkSimulator(b *testing.B) {
	for _, delay := range []string{"0s", "1ms"} {
		b.Run("delay="+delay, func(b *testing.B) {
			e, err := experiment.Load("", []experiment.Override{
				{Key: "backend", Values: []string{"sim"}},
				{Key: "links.delay", Values: []string{delay}},
				{Key: "workload.warmup", Values: []string{"10000"}},
				{Key: "workload.requests", Values: []string{"190000"}},
			})
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				if _, err := new(sweep).runAlone(b.Context(), &job{Run: e.Runs[0]}, 1); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(200_000*float64(b.N)/b.Elapsed().Seconds(), "requests/s")
		})
	}
}
