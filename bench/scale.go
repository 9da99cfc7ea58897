//go:build linux

package main

import (
	"errors"
	"fmt"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/cachenet/cachenet/topo"
)

// scale makes one run of each kind, under the strategy that needs centrality.
func (b *bench) scale() error {
	for _, c := range []struct {
		nodes    int
		settings []string
	}{
		{size(b, 10_001, 101), []string{"workers=cores", "workload.warmup=100000", "workload.warmup_on=sim", fmt.Sprint("workload.requests=", size(b, 20_000, 200))}},
		{size(b, 100_001, 1001), []string{"backend=sim", "workload.warmup=0", fmt.Sprint("workload.requests=", size(b, 1_000_000, 2000))}},
	} {
		settings := append(append(network(c.nodes), c.settings...), "cache.strategy=betweenness")
		var taken float64
		o, err := b.served(func(pid int) error {
			for before := available(); running(pid); time.Sleep(250 * time.Millisecond) {
				taken = max(taken, before-available())
			}
			return nil
		}, settings...)
		err = errors.Join(err, awaitKernel())
		if err != nil {
			return err
		}
		routes, centrality, err := planning(settings)
		if err != nil {
			return err
		}
		fmt.Printf("  %d nodes on %s: %.0f requests, none failed, %s\n", o.Nodes, o.Backend, o.Metrics["requests"], o.Fidelity.Verdict)
		fmt.Printf("    %s s in all: building %s, routes %s, centrality %s; cachenet itself peaks at %s MiB, and the host gives %s MiB\n",
			figure(o.wall.Seconds()), figure(o.Seconds.Build), figure(routes.Seconds()), figure(centrality.Seconds()), figure(o.peak/(1<<20)), figure(taken))
	}
	return nil
}

// available returns the MiB that the host has left.
func available() float64 { return floats.Sum(labelled("/proc/meminfo", "MemAvailable:", 1)) / 1024 }

// planning times the two steps that work on the whole graph.
func planning(settings []string) (routes, centrality time.Duration, err error) {
	g, err := graph(settings)
	if err != nil {
		return 0, 0, err
	}
	began := time.Now()
	routing := g.Routing(topo.ByHops)
	for i, v := range g.Nodes {
		if v.Role.Produces() {
			routing.To(i)
		}
	}
	routes = time.Since(began)
	g.Betweenness()
	return routes, time.Since(began) - routes, nil
}
