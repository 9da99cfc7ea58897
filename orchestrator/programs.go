package orchestrator

import (
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/results"
)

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

// noteOtherBuild warns before runs are added to those of another cachenet.
func (s *sweep) noteOtherBuild(done []*results.Run) {
	hash, err := version.Hash()
	i := slices.IndexFunc(done, func(r *results.Run) bool { return r.Programs.Cachenet != hash })
	if err == nil && i >= 0 {
		s.note(fmt.Sprintf("warning: run %d was made by another build of cachenet; if a policy has changed since, use a new folder", done[i].Number))
	}
}
