//go:build linux

package main

import (
	"fmt"
	"math"
)

func (b *bench) rate() error {
	for _, topology := range size(b, []string{b.isp(), "tree"}, []string{"tree"}) {
		g, err := graph([]string{"topology=" + topology})
		if err != nil {
			return err
		}
		var separate, shared, crossing, bare series
		err = b.inTurns(
			into(&separate, func() (float64, error) {
				rate, _, err := b.highestRate(topology, "per-node", 2000)
				return rate, err
			}),
			into(&shared, func() (float64, error) {
				rate, micros, err := b.highestRate(topology, "cores", size(b, 8000.0, 2000))
				crossing = append(crossing, micros)
				return rate, err
			}),
			into(&bare, func() (float64, error) { return bareCrossing(g, size(b, 500_000, 5000)) }),
		)
		if err != nil {
			return err
		}
		show(topology+": the highest ok rate, on workers", shared, "requests/s")
		show("  with a process for each node", separate, "requests/s")
		show("  the first over the second", shared.over(separate), "times")
		show("  CPU for a link crossing, on workers at that rate", crossing, "µs")
		show("  for one thread that parses nothing", bare, "µs")
		show("  the first over the second", crossing.over(bare), "times")
	}
	return nil
}

// highestRate doubles the rate until a run is degraded, and then narrows it to within a tenth.
// It also returns the microseconds of CPU for a link crossing at that rate.
func (b *bench) highestRate(topology, workers string, rate float64) (held, micros float64, err error) {
	seconds, failed := size(b, 3.0, 0.2), math.Inf(1)
	for tries := size(b, 12, 1); tries > 0 && failed > 1.1*held; tries-- {
		o, err := b.run(nil, "topology="+topology, "workers="+workers, fmt.Sprintf("workload.rate=%.0f", rate), "workload.retries=1",
			"workload.warmup=20000", "workload.warmup_on=sim", fmt.Sprintf("workload.requests=%.0f", rate*seconds))
		if err != nil {
			return 0, 0, err
		}
		if o.Fidelity.Degraded() {
			failed = rate
		} else {
			// Each Data that crosses a link follows an Interest that did.
			held, micros = rate, 1e6*o.Fidelity.CPUSeconds/(2*o.Metrics["data_per_request"]*o.Metrics["satisfied"])
		}
		if rate = min(math.Sqrt(held*failed), 2*held); held == 0 {
			rate = failed / 2
		}
	}
	return held, micros, nil
}
