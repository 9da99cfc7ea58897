package machine

import (
	"fmt"
	"runtime"

	"golang.org/x/sys/unix"
)

// CPUOf describes processes that were started alike: as children of this one, or
// each in a container.
func CPUOf(pids []int) *CPU {
	membership := func(pid int) string { return read(fmt.Sprintf("/proc/%d/cgroup", pid)) }
	if membership(pids[0]) == read("/proc/self/cgroup") {
		pids = pids[:1]
	}
	mounts := read("/proc/self/mountinfo")
	var groups [][]string
	for _, pid := range pids {
		groups = append(groups, cgroups(membership(pid), mounts, "cpu"))
	}
	var affinity unix.CPUSet
	if unix.SchedGetaffinity(pids[0], &affinity) != nil { // as with over 1,024 cores
		return newCPU(runtime.NumCPU(), groups)
	}
	return newCPU(affinity.Count(), groups)
}
