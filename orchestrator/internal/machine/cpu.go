package machine

import (
	"fmt"
	"math"
	"runtime"
	"time"
)

// Cores returns the number of cores that this process can keep busy: those of its
// affinity, or its cgroups' quota rounded up. GOMAXPROCS is not that: the user may
// set it, and no quota takes it below 2.
func Cores() int { return int(math.Ceil(min(float64(runtime.NumCPU()), ownQuota()))) }

func ownQuota() float64 {
	_, cores := tightestQuota(ownCgroups("cpu"))
	return cores
}

// quota returns the cores' worth of time that a cgroup may use, or infinity.
func quota(group string) float64 {
	var allowed, period float64
	text := read(group + "/cpu.max")
	if text == "" {
		text = fmt.Sprint(Number(group+"/cpu.cfs_quota_us"), Number(group+"/cpu.cfs_period_us"))
	}
	// No quota is "max" in version 2 and -1 in version 1.
	if _, err := fmt.Sscan(text, &allowed, &period); err != nil || allowed <= 0 || allowed == unlimited {
		return math.Inf(1)
	}
	return allowed / period
}

func tightestQuota(groups []string) (group string, cores float64) {
	cores = math.Inf(1)
	for _, g := range groups {
		if q := quota(g); q <= cores {
			group, cores = g, q
		}
	}
	return group, cores
}

// CPU is the processor time that some processes may use.
type CPU struct {
	// Cores is their affinity or, if that is less, their quotas together.
	Cores float64

	throttled map[string]time.Duration // by cgroup with a quota, when last read
}

// newCPU takes the cgroups of each process.
func newCPU(cores int, processes [][]string) *CPU {
	c := &CPU{Cores: float64(cores), throttled: map[string]time.Duration{}}
	var sum float64
	counted, members := map[string]bool{}, map[string]int{}
	for _, groups := range processes {
		if g, q := tightestQuota(groups); !counted[g] {
			counted[g], sum = true, sum+q
		}
		for _, g := range groups {
			members[g]++
		}
	}
	c.Cores = min(c.Cores, sum)
	for g, n := range members {
		q := quota(g)
		if !math.IsInf(q, 1) {
			c.throttled[g] = 0
		}
		if n == len(processes) {
			c.Cores = min(c.Cores, q)
		}
	}
	return c
}

// Throttled returns the longest that any one quota has stopped its processes since
// the last call. The kernel adds that time up over the cores.
func (c *CPU) Throttled() (longest time.Duration) {
	for g, before := range c.throttled {
		stat := counters(g + "/cpu.stat")
		now := time.Duration(stat["throttled_time"]) + time.Duration(stat["throttled_usec"])*time.Microsecond
		c.throttled[g], longest = now, max(longest, now-before)
	}
	return longest
}
