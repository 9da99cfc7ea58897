//go:build linux

package main

import "fmt"

// warmup compares what a simulated warm-up costs an emulated run with what it costs the simulator.
func (b *bench) warmup() error {
	topology, objects := b.isp(), size(b, 1_000_000, 20_000)
	var seconds [2]series
	var contenders []func() error
	for i, backend := range []string{"netns", "sim"} {
		contenders = append(contenders, into(&seconds[i], func() (float64, error) {
			o, err := b.served(nil, "backend="+backend, "topology="+topology, "workload.warmup_on=sim", fmt.Sprint("workload.warmup=", objects), "workload.requests=100")
			if err != nil {
				return 0, err
			}
			return o.Seconds.Warmup, nil
		}))
	}
	if err := b.inTurns(contenders...); err != nil {
		return err
	}
	show(fmt.Sprintf("%s, %d requests: for namespaces", topology, objects), seconds[0], "s")
	show("  for the simulator", seconds[1], "s")
	show("  the first over the second", seconds[0].over(seconds[1]), "times")
	return nil
}
