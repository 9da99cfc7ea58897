package emulation

import (
	"cmp"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
)

// identify finds out which cachenet-node is running. All nodes have the same, so one
// is asked, and the others spend no time on it.
func (n *network) identify() (err error) {
	p, m := &n.program, n.members[0]
	if p.Path, err = FindProgram(); err != nil {
		return err
	}
	reply, err := m.ask(node.Command{Identify: true})
	if err != nil {
		return err
	}
	p.Build = cmp.Or(reply.Build, "too old to name its build")
	p.Hash, err = version.HashFile(p.Path)
	return err
}

func (n *network) NodeProgram() backend.NodeProgram { return n.program }
