package test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/results"
)

// limited makes a cgroup below the test's own, and writes a limit in the way of
// the version that has the controller. It returns a function that makes commands
// run in a child of that cgroup, so that the limit is an ancestor's.
func limited(t *testing.T, controller string, v1, v2 [2]string) func(*exec.Cmd) *exec.Cmd {
	needRoot(t)
	membership := readFile(t, "/proc/self/cgroup")
	own, limit := "", v1
	if m := regexp.MustCompile(`(?m)^\d+:(?:\w+,)*` + controller + `(?:,\w+)*:(.*)$`).FindSubmatch(membership); m != nil {
		own = filepath.Join("/sys/fs/cgroup", controller, string(m[1]))
	} else if m := regexp.MustCompile(`(?m)^0::(.*)$`).FindSubmatch(membership); m != nil {
		own, limit = filepath.Join("/sys/fs/cgroup", string(m[1])), v2
	} else {
		lacking(t, "this host has no cgroups")
	}
	parent := filepath.Join(own, fmt.Sprint("cachenet-test-", os.Getpid(), "-", filepath.Base(t.Name())))
	for _, dir := range []string{parent, parent + "/child"} {
		if err := os.Mkdir(dir, 0o755); err != nil {
			lacking(t, "cannot make a cgroup: "+err.Error())
		}
		t.Cleanup(func() { eventually(t, "the cgroup is removed", func() bool { return os.Remove(dir) == nil }) })
	}
	if err := os.WriteFile(filepath.Join(parent, limit[0]), []byte(limit[1]), 0); err != nil {
		lacking(t, "the controller "+controller+" is not delegated to this cgroup: "+err.Error())
	}
	return func(cmd *exec.Cmd) *exec.Cmd {
		return exec.Command("sh", append([]string{"-c", `echo $$ >"$0" && exec "$@"`, parent + "/child/cgroup.procs"}, cmd.Args...)...)
	}
}

func TestCgroupLimitsAreKnownBeforehand(t *testing.T) {
	t.Parallel()
	checkCgroupLimits(t)
}

func checkCgroupLimits(t *testing.T) {
	for _, c := range []struct {
		controller      string
		v1, v2          [2]string
		remedy, refusal string
	}{
		{"pids", [2]string{"pids.max", "200"}, [2]string{"pids.max", "200"}, "pids.max", "the limit is 200"},
		{"memory", [2]string{"memory.limit_in_bytes", "200M"}, [2]string{"memory.max", "200M"}, "memory", "0.2 GiB is free"},
	} {
		t.Run(c.controller, func(t *testing.T) {
			inside := limited(t, c.controller, c.v1, c.v2)
			_, text := finish(t, inside(command("doctor")))
			promise := regexp.MustCompile(`up to (\d+) nodes; for more, .*` + c.remedy).FindStringSubmatch(text)
			if promise == nil {
				t.Fatalf("doctor does not name the limit:\n%s", text)
			}
			if nodes, _ := strconv.Atoi(promise[1]); nodes < 3 || nodes > 100 {
				t.Errorf("doctor promises %d nodes", nodes)
			}
			if status, text := finish(t, inside(command("check", "--topo", "line,routers=120"))); status != 2 || !strings.Contains(text, c.refusal) {
				t.Errorf("exit status %d\n%s", status, text)
			}
		})
	}
}

// burst returns settings for requests that are all due at once, and so need far
// more than the quota of one period.
func burst(settings ...string) []string {
	return toOrigin(append(settings, oneRouter, "workload.rate=1e5", "workload.timeout=60s")...)
}

func checkThrottled(t *testing.T, r *results.Run) {
	t.Helper()
	f := r.Fidelity
	if f.ThrottledShare < 0.1 || !slices.ContainsFunc(f.Reasons, func(r results.Reason) bool { return strings.Contains(r.Text, "quota throttled") }) {
		t.Errorf("the verdict misses the throttling: %+v", f)
	}
}

func TestACPUQuotaCountsInTheVerdict(t *testing.T) {
	t.Parallel()
	checkQuota(t, 0.1, 4000)
}

func checkQuota(t *testing.T, quota float64, requests int) {
	microseconds := fmt.Sprint(quota * 100_000)
	inside := limited(t, "cpu", [2]string{"cpu.cfs_quota_us", microseconds}, [2]string{"cpu.max", microseconds})
	out := filepath.Join(t.TempDir(), "out")
	if status, text := finish(t, inside(command(runArgs(out, burst(fmt.Sprint("workload.requests=", requests))...)...))); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	r := open(t, out).runs[0]
	checkThrottled(t, r)
	// Of a whole core, the nodes could not have used more than the quota.
	if r.Host.Cores != 1 || r.Host.CPUQuota != quota || r.Fidelity.CPUShare < 1.2*quota {
		t.Errorf("a CPU share of %v on %+v", r.Fidelity.CPUShare, r.Host)
	}
	t.Logf("CPU share %.2f, throttled %.2f", r.Fidelity.CPUShare, r.Fidelity.ThrottledShare)
}

func TestGOMAXPROCSIsNotTheNumberOfCores(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "out")
	cmd := command(runArgs(out, append(short, "backend=sim")...)...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS=999")
	if status, text := finish(t, cmd); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	if cores := open(t, out).runs[0].Host.Cores; cores < 1 || cores > runtime.NumCPU() {
		t.Errorf("%d cores, of %d", cores, runtime.NumCPU())
	}
}
