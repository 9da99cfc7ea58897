package cli

import (
	"fmt"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

func TestThePaceOfARedoFitsTheCause(t *testing.T) {
	stalled, slowLinks := results.Fidelity{StallMs: 900}, results.Fidelity{SuggestedSpeedup: 0.5}
	busy, swamped := results.Fidelity{SuggestedSpeedup: 0.2, CPUShare: 0.95}, results.Fidelity{SuggestedSpeedup: 0.05, CPUShare: 0.95}
	for name, c := range map[string]struct {
		fidelity results.Fidelity
		workers  int
		repeated bool
		key      experiment.Override
		want     string
	}{
		"a stall":         {fidelity: stalled, want: "[{speedup 1}]"},
		"a second stall":  {fidelity: stalled, repeated: true, want: "[{speedup 0.5}]"},
		"short links":     {fidelity: slowLinks, want: "[{speedup 0.5}]"},
		"busy":            {fidelity: busy, want: "[{workers cores} {speedup 1}]"},
		"far too busy":    {fidelity: swamped, want: "[{workers cores} {speedup 0.2}]"},
		"busy on workers": {fidelity: busy, workers: 2, want: "[{workers cores} {speedup 0.2}]"},
		"its own workers": {fidelity: busy, workers: 3, key: experiment.Override{Key: "workers", Values: []string{"3"}}, want: "[{workers 3} {speedup 0.2}]"},
		"containers":      {fidelity: busy, key: experiment.Override{Key: "backend", Values: []string{"netns", "docker"}}, want: "[{speedup 0.2}]"},
		"swept workers":   {fidelity: busy, key: experiment.Override{Key: "workers", Values: []string{"per-node", "1"}}, want: "[{speedup 0.2}]"},
		"swept speedups":  {fidelity: swamped, key: experiment.Override{Key: "speedup", Values: []string{"1", "2"}}, want: "[{workers cores}]"},
	} {
		if c.key.Key == "" {
			c.key = experiment.Override{Key: "seed", Values: []string{"1"}}
		}
		e, err := experiment.Load("", []experiment.Override{c.key})
		if err != nil {
			t.Fatal(err)
		}
		r := &results.Run{Nodes: 400, Speedup: 1, Workers: c.workers, Fidelity: c.fidelity, Host: results.Host{Cores: 2}}
		if got := fmt.Sprint(redoPace(e, []*results.Run{r}, c.repeated)); got != c.want {
			t.Errorf("%s gives %s, want %s", name, got, c.want)
		}
	}
}
