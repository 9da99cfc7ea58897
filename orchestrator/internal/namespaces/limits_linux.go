package namespaces

import (
	"context"
	"fmt"
	"math"
	"os"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

const networkNamespaces = "network namespaces"

// limit is one bound on the number of nodes.
type limit struct {
	what    string
	remedy  string
	value   int64
	perNode int64 // with a process of its own
	spare   int64 // what is needed besides, or is in use
}

func (l limit) nodes() int64 { return max(l.value-l.spare, 0) / l.perNode }

func limits() []limit {
	const threads, margin = 5, 64
	running := machine.Threads() + margin
	cgroupLimit, cgroupUsed := machine.CgroupTasks()
	all := []limit{
		{"open files", "ulimit -n", rlimit(unix.RLIMIT_NOFILE), 2, margin},
		{"threads", "the sysctl kernel.pid_max", machine.Number("/proc/sys/kernel/pid_max"), threads, running},
		{"threads", "the sysctl kernel.threads-max", machine.Number("/proc/sys/kernel/threads-max"), threads, running},
		{"threads", "the cgroup's pids.max (systemd's TasksMax)", cgroupLimit, threads, cgroupUsed + margin},
		{networkNamespaces, "the sysctl user.max_net_namespaces", machine.Number("/proc/sys/user/max_net_namespaces"), 1, 0},
	}
	if os.Geteuid() != 0 {
		all = append(all, limit{"threads", "ulimit -u", rlimit(unix.RLIMIT_NPROC), threads, margin})
	}
	return all
}

func rlimit(resource int) int64 {
	var r unix.Rlimit
	if unix.Getrlimit(resource, &r) != nil {
		return math.MaxInt64
	}
	return int64(min(r.Cur, math.MaxInt64))
}

// Fits says which of the host's limits a network would exceed. Confined nodes have
// no capabilities.
func Fits(n *plan.Network, confined bool) error {
	if len(n.Links) > emulation.MaxLinks {
		return fmt.Errorf("%d links are more than the %d that can be emulated; use --backend sim", len(n.Links), emulation.MaxLinks)
	}
	nodes, processes := int64(len(n.Ports)), int64(len(n.Ports))
	if parts := workers(n); parts != nil {
		if err := checkFiles(n); err != nil {
			return err
		}
		processes = int64(len(parts))
	}
	for _, l := range limits() {
		count, way := processes, "or use --backend sim"
		if l.what == networkNamespaces {
			count = nodes
		} else if n.Workers == experiment.WorkerPerNode {
			way = "set workers to cores, " + way
		}
		if count > l.nodes() {
			return fmt.Errorf("%d nodes need %d %s and the limit is %d; raise %s, %s", nodes, count*l.perNode+l.spare, l.what, l.value, l.remedy, way)
		}
	}
	tooLong := emulation.CheckQueues(n, confined)
	if tooLong == nil {
		return nil
	}
	// If no namespace can be made, Ready or Build says why.
	if has, err := tryQdiscs(context.Background(), "netem"); err == nil && !has["netem"] {
		return tooLong
	}
	return nil
}
