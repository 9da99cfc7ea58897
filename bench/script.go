//go:build linux

package main

import "fmt"

// script compares lcd in Starlark with the built-in one, in the simulator.
func (b *bench) script() error {
	strategies := []string{"lcd", "examples/scripts/lcd.star", "magic", "examples/scripts/magic.star"}
	seconds, hitRatios := make([]series, len(strategies)), make([]float64, len(strategies))
	var contenders []func() error
	for i, name := range strategies {
		contenders = append(contenders, into(&seconds[i], func() (float64, error) {
			o, err := b.served(nil, "backend=sim", "cache.strategy="+name, "workload.warmup=0", fmt.Sprint("workload.requests=", size(b, 1_500_000, 20_000)))
			if err != nil {
				return 0, err
			}
			hitRatios[i] = o.Metrics["hit_ratio"]
			return o.cpu.Seconds(), nil
		}))
	}
	if err := b.inTurns(contenders...); err != nil {
		return err
	}
	for i := 0; i < len(strategies); i += 2 {
		if hitRatios[i] != hitRatios[i+1] {
			return fmt.Errorf("%s and its script have the hit ratios %v and %v", strategies[i], hitRatios[i], hitRatios[i+1])
		}
		show("CPU of "+strategies[i], seconds[i], "s")
		show("  its script over it", seconds[i+1].over(seconds[i]), "times")
	}
	return nil
}
