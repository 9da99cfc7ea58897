package machine

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// affinity returns the number of cores that a process may run on.
func affinity(pid int) int {
	var set unix.CPUSet
	if unix.SchedGetaffinity(pid, &set) != nil { // as with over 1,024 cores
		return runtime.NumCPU()
	}
	return set.Count()
}
