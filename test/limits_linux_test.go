package test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// underUlimit returns a command that runs with a limit, such as "-v 2000000".
func underUlimit(limit string, cmd *exec.Cmd) *exec.Cmd {
	return exec.Command("sh", slices.Concat([]string{"-c", "ulimit " + limit + ` && exec "$@"`, "sh"}, cmd.Args)...)
}

func TestRunsBeyondUlimitAreRefused(t *testing.T) {
	t.Parallel()
	caches := []string{"workload.catalog=1e9", "cache.size=1e7", "workload.requests=1e8", "workload.rate=1e6"}
	routes := []string{"topology=barabasi-albert,routers=10000", "producers=all"}
	for _, c := range []struct {
		limit    string
		settings []string
	}{{"-v 2000000", caches}, {"-d 300000", caches}, {"-v 5500000", routes}} {
		out := filepath.Join(t.TempDir(), "out")
		status, text := finish(t, underUlimit(c.limit, command(runArgs(out, append(c.settings, "--backend=sim")...)...)))
		if status != 2 || strings.Count(text, "\n") != 1 || !strings.Contains(text, "raise ulimit "+c.limit[:2]) || exists(out)() {
			t.Errorf("ulimit %s: exit status %d\n%s", c.limit, status, text)
		}
	}
}

func TestStarlarkLeavesScarceAddressSpaceAlone(t *testing.T) {
	t.Parallel()
	if _, text := finish(t, underUlimit("-v 2000000", exec.Command(filepath.Join(*bin, "cachenet-node")))); !strings.HasPrefix(text, "cachenet-node: ") {
		t.Error(text)
	}
	// The caches need 0.9 GiB, which is not there beside Starlark's 4.
	check := command("check", "--backend=sim", "--cache=4e5", "--set=workload.catalog=1e9", "--strategy=../examples/scripts/lcd.star")
	if status, text := finish(t, underUlimit("-v 5700000", check)); status != 0 || !strings.HasPrefix(text, "network ") {
		t.Errorf("exit status %d\n%s", status, text)
	}
}

func TestTablesThatOutgrowUlimitEndInAnError(t *testing.T) {
	t.Parallel()
	for _, limit := range []string{"-d 200000", "-v 1550000"} {
		status, text := finish(t, underUlimit(limit, command(runArgs(t.TempDir(), "--backend=sim", "--strategy=catt",
			"topology=barabasi-albert,routers=1000", "producers=random,count=20", "workload.warmup=0", "workload.requests=1e6")...)))
		if status != 1 || !strings.Contains(text, "out of memory: ulimit "+limit[:2]) || strings.Contains(text, "goroutine") {
			t.Errorf("ulimit %s: exit status %d\n%s", limit, status, text)
		}
	}
}

func TestForecastOfMemoryIsWithinAFactorOfTwo(t *testing.T) {
	t.Parallel()
	for _, settings := range [][]string{
		{"workload.requests=1000"},
		{"workload.requests=200000", "workload.catalog=1e8", "cache.size=1e5"},
		{"topology=barabasi-albert,routers=2000", "producers=random,count=500", "cache.strategy=cphr"},
	} {
		args := runArgs(t.TempDir(), append(settings, "--backend=sim", "workload.warmup=0")...)
		_, forecast := finish(t, command(append([]string{"check"}, args[3:]...)...))
		found := regexp.MustCompile(`memory +about (\d+) MiB\n`).FindStringSubmatch(forecast)
		peak := peakMegabytes(t, command(args...)) * 1e6 / (1 << 20)
		if found == nil {
			t.Fatal(forecast)
		}
		if want, _ := strconv.ParseFloat(found[1], 64); peak > 2*want || peak < want/2 {
			t.Errorf("%v took %.0f MiB\n%s", settings, peak, forecast)
		}
	}
}

// cpuTime returns what a process has used so far.
func cpuTime(pid int) time.Duration {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	_, rest, _ := strings.Cut(string(text), ") ")
	var ticks int
	if fields := strings.Fields(rest); len(fields) > 12 {
		user, _ := strconv.Atoi(fields[11])
		system, _ := strconv.Atoi(fields[12])
		ticks = user + system
	}
	return time.Duration(ticks) * 10 * time.Millisecond
}

// Each command has many seconds of one computation before it. What counts is the work that
// it does after the signal, which a busy host does not change.
func TestCtrlCEndsPlanning(t *testing.T) {
	t.Parallel()
	const mesh = "barabasi-albert,routers=9000,links=10"
	for name, args := range map[string][]string{
		"routes":      {"topo", mesh, "--set=producers=random,count=3000", "--set=routing=delay"},
		"betweenness": {"check", "--backend=sim", "--topo", mesh, "--set=cache.allocation=betweenness"},
		"atlas":       {"run", "--backend=sim", "--topo=barabasi-albert,routers=5000,links=30", "--strategy=tlcc"},
		"strategy":    {"run", "--backend=sim", "--topo=line,routers=2500", "--strategy=tlcc,group=1000"},
		"warm-up":     {"trace", "--topo=barabasi-albert,routers=500", "--strategy=dcm"},
		"up":          {"up", "--topo", mesh, "--set=cache.allocation=betweenness"},
	} {
		t.Run(name, func(t *testing.T) {
			cmd, dir := command(args...), t.TempDir()
			// The work must not move to a copy in a user namespace.
			cmd.Dir, cmd.Env = dir, append(os.Environ(), "TMPDIR="+dir, "CACHENET_ROOTLESS=1")
			s := start(t, cmd)
			eventually(t, "it is busy", func() bool { return cpuTime(s.Process.Pid) > 700*time.Millisecond })
			before := cpuTime(s.Process.Pid)
			if err := s.Process.Signal(syscall.SIGINT); err != nil {
				t.Fatal(err)
			}
			status := s.wait()
			if after := s.ProcessState.UserTime() + s.ProcessState.SystemTime() - before; status != 130 || after > 2*time.Second {
				t.Errorf("exit status %d after %v more work\n%s", status, after, &s.output)
			}
			for _, pattern := range []string{"cachenet*", "runs/*/.*"} {
				if left, _ := filepath.Glob(filepath.Join(dir, pattern)); left != nil {
					t.Errorf("%v are left", left)
				}
			}
		})
	}
}
