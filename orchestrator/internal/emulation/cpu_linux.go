package emulation

import "github.com/cachenet/cachenet/orchestrator/internal/machine"

// readQuota finds the processor time that the nodes may use.
func (n *network) readQuota() {
	pids := make([]int, len(n.programs))
	for i, m := range n.programs {
		pids[i] = m.PID
	}
	n.quota = machine.CPUOf(pids)
}
