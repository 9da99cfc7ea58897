package emulation

import "github.com/cachenet/cachenet/orchestrator/internal/machine"

// readQuota finds the processor time that the nodes may use.
func (n *network) readQuota() {
	pids := make([]int, len(n.members))
	for i, m := range n.members {
		pids[i] = m.PID
	}
	n.quota = machine.CPUOf(pids)
}
