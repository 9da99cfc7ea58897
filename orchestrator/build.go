package orchestrator

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/results"
)

// built is a network that is up.
type built struct {
	network  backend.Network
	plan     *plan.Network
	speedup  float64
	programs results.Programs
	closed   bool

	// The seconds of building and teardown that no run's record has yet.
	building, teardown float64
}

func (s *sweep) build(ctx context.Context, j *job, speedup float64) (b *built, err error) {
	b = &built{speedup: speedup}
	defer addSince(&b.building, time.Now())
	if b.plan, err = interrupt.Wait(ctx, func() (*plan.Network, error) { return s.network(j) }); err != nil {
		return nil, err
	}
	if b.network, err = backends[j.Backend].Build(ctx, b.plan, speedup); err != nil {
		return nil, err
	}
	if b.programs, err = s.programs(b.network); err != nil {
		return nil, errors.Join(err, b.close())
	}
	return b, nil
}

// close takes the network down, unless it has done so before.
func (b *built) close() error {
	if b.closed {
		return nil
	}
	b.closed = true
	defer addSince(&b.teardown, time.Now())
	return b.network.Close()
}

func addSince(seconds *float64, began time.Time) { *seconds += time.Since(began).Seconds() }

// programs identifies the programs that run a network, and warns once if they were
// not built together.
func (s *sweep) programs(network backend.Network) (p results.Programs, err error) {
	if p.Cachenet, err = version.Hash(); err != nil {
		return p, fmt.Errorf("hash this program: %w", err)
	}
	emulated, ok := network.(interface{ NodeProgram() backend.NodeProgram })
	if !ok {
		return p, nil
	}
	n := emulated.NodeProgram()
	if p.Node = n.Hash; n.Build != node.Build() {
		p.NodeMismatch = fmt.Sprintf("cachenet-node is %s, and cachenet %s", n.Build, node.Build())
		s.mismatch.Do(func() {
			s.note(fmt.Sprintf("warning: %s is of another build, so its policies may differ: %s", n.Path, p.NodeMismatch))
		})
	}
	return p, nil
}
