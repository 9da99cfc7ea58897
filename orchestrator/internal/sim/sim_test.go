package sim

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

func planRun(t *testing.T, settings ...string) *plan.Run {
	t.Helper()
	var overrides []experiment.Override
	for _, s := range settings {
		key, value, _ := strings.Cut(s, "=")
		overrides = append(overrides, experiment.Override{Key: key, Values: []string{value}})
	}
	e, err := experiment.Load("", overrides)
	if err != nil {
		t.Fatal(err)
	}
	n, err := plan.NewNetwork(&e.Runs[0].Settings)
	if err != nil {
		t.Fatal(err)
	}
	r, err := plan.NewRun(n, &e.Runs[0].Settings)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSimulatedFramesCountAsTheWireDoes(t *testing.T) {
	common := []string{"cache.size=20", "workload.catalog=300", "workload.warmup=0", "workload.requests=1500", "workload.rate=300"}
	for name, settings := range map[string][]string{
		"plain": {"topology=butterfly", "workload.chunk_size=190"},
		"rough": {
			"topology=ring,routers=7", "links.loss=1%", "links.jitter=500us", "links.bandwidth=5Mbit", "links.queue=5", "workload.chunks=3",
			"workload.chunk_size=8000", "workload.timeout=100ms", "events=[{at: 1s, link: [r0, r1], do: down}, {at: 2s, router: r3, do: restart}]",
		},
	} {
		for _, kind := range strategy.Kinds() {
			if kind.IsReference() {
				continue
			}
			t.Run(name+" "+kind.Name, func(t *testing.T) {
				r := planRun(t, append(append([]string{"cache.strategy=" + kind.Name}, common...), settings...)...)
				var counts [2][]tally.Node
				for i, n := range []*network{{}, {onWire: true}} {
					if err := errors.Join(n.Configure(t.Context(), r), n.Play(t.Context(), &r.Measure, func(float64) {})); err != nil {
						t.Fatal(err)
					}
					counts[i], _, _ = n.Collect(t.Context())
				}
				if counts[0][r.Consumers[0]].Consumer.Satisfied() == 0 {
					t.Error("nothing was served")
				}
				if diff := cmp.Diff(counts[0], counts[1]); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}

// failing is an emulated network whose nodes die at their second batch.
type failing struct {
	backend.Network
	batches int
}

var errDied = errors.New("a node died")

func (f *failing) Replay(context.Context, [][]byte) error {
	if f.batches++; f.batches > 1 {
		return errDied
	}
	return nil
}

func (*failing) TakeOver(context.Context, *plan.Run, []tally.State, time.Duration) error { return nil }

func TestAFailedReplayEndsTheWarmup(t *testing.T) {
	r, to := planRun(t, "workload.warmup=1e9"), new(failing)
	_, err := WarmUp(t.Context(), r, to, func(ctx context.Context, n backend.Network) error { return n.Play(ctx, &r.Warmup, func(float64) {}) })
	if !errors.Is(err, errDied) || to.batches != 2 {
		t.Errorf("%v after %d batches", err, to.batches)
	}
}
