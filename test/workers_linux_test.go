package test

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func TestWorkersKeepANamespaceForEachNodeAndLeaveNothing(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	for name, victim := range map[string]func(*started) int{
		"the orchestrator": func(s *started) int { return s.Process.Pid },
		"a worker":         func(s *started) int { return s.nodes()[1] },
	} {
		t.Run(name, func(t *testing.T) {
			before := hostState(t)
			s := start(t, command(runArgs(filepath.Join(t.TempDir(), "out"), append(endless, "workers=3")...)...))
			eventually(t, "there is traffic", s.carriesTraffic)
			namespaces := s.namespaces()
			if len(s.nodes()) != 3 || len(namespaces) != 24 {
				t.Errorf("%d processes hold %d namespaces", len(s.nodes()), len(namespaces))
			}
			if err := syscall.Kill(victim(s), syscall.SIGKILL); err != nil {
				t.Fatal(err)
			}
			if status := s.wait(); name == "a worker" && (status != 1 || !regexp.MustCompile(`worker \d of 3, with node .* died: signal: killed`).Match(s.output.Bytes())) {
				t.Errorf("exit status %d\n%s", status, &s.output)
			}
			s.leavesNothing(before, namespaces)
		})
	}
}

// With 150 descriptors, one worker cannot hold the 96 nodes, nor could each have a process.
func TestWorkersWithoutRootAndShortOfDescriptors(t *testing.T) {
	t.Parallel()
	needRootless(t)
	out := publicFolder(t)
	args := command(runArgs(out, append(short, "topology=tree,depth=6", "workers=1", "links.bandwidth=100Mbit")...)...).Args
	cmd := exec.Command("sh", append([]string{"-c", `ulimit -n 150 && exec "$@"`, "sh"}, args...)...)
	if status, text := finish(t, unprivileged(cmd)); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	f := open(t, out)
	if accounted(t, f.runs[0]); f.runs[0].Workers < 4 || f.runs[0].Workers > 8 {
		t.Errorf("%d workers", f.runs[0].Workers)
	}
	for _, l := range f.table(t, "0001/links.csv") {
		if l["sent"] == "0" || l["sent"] != l["kernel_sent"] || l["sent"] != l["kernel_received"] {
			t.Errorf("not every packet crossed its veth: %v", l)
		}
	}
}

// The host has cores to spare, but the one worker is asked for a million requests a second.
func TestWaitingForAWorkerDegradesARun(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	f := run(t, "workers=1", "workload.warmup=0", "workload.requests=10000", "workload.rate=1e6", "workload.timeout=100s").runs[0].Fidelity
	if f.OverheadShare < 0.5 || !f.Degraded() || f.SuggestedSpeedup == 0 || f.UnaccountedPackets != 0 {
		t.Errorf("%+v", f)
	}
}

func TestALiveNetworkOnWorkersStartsWarm(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	needProgram(t, "ping")
	lines := "get c0 1\nr1 ping -c1 -W5 r2\nr2 test -S ${NDN_CLIENT_TRANSPORT#unix://} -a -S ${NDNTS_UPLINK#unix://}\nlink r0 r1 delay=3ms\nget c0 9999"
	cmd := script(lines, "--topo", "line,routers=3", "--warm", "--set", "workers=1", "--set", "workload.popularity=zipf,alpha=2", "--pcap", "r0:r1")
	cmd.Dir = t.TempDir()
	status, text := finish(t, cmd)
	if status != 0 || !regexp.MustCompile(`(?s)warmed up with \d+ objects on sim.*/p0/1/seg=0.*cache.*/p0/9999/seg=0.*origin`).MatchString(text) {
		t.Errorf("exit status %d\n%s", status, text)
	}
	if capture := string(readFile(t, filepath.Join(cmd.Dir, "r0-r1.pcap"))); strings.Count(capture, "9999") != 2 {
		t.Errorf("the capture has %d packets for the object", strings.Count(capture, "9999"))
	}
}

func TestACommandRunsInItsOwnNodeOnWorkers(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	status, text := finish(t, command(runArgs(filepath.Join(t.TempDir(), "out"), "workers=1", "topology=line,routers=3", `commands={r1: 'cat /proc/net/fib_trie; exit 4'}`)...))
	if status != 1 || !regexp.MustCompile(`10\.0\.0\.3\s+/32 host LOCAL`).MatchString(text) || !strings.Contains(text, "the warm-up runs on netns") {
		t.Errorf("exit status %d\n%s", status, text)
	}
}

func TestCheckKnowsWhenToUseWorkers(t *testing.T) {
	t.Parallel()
	check := func(settings ...string) (int, string) {
		return finish(t, command(slices.Concat([]string{"check"}, runArgs("", settings...)[3:])...))
	}
	if status, text := check("workload.rate=1e7"); status != 0 || !strings.Contains(text, "workers=cores before a lower speedup") {
		t.Errorf("exit status %d\n%s", status, text)
	}
	if _, text := check("workload.rate=100"); strings.Contains(text, "workers") {
		t.Error(text)
	}
	if status, text := check("backend=docker", "workers=cores"); status != 2 || !strings.Contains(text, "workers: each container") {
		t.Errorf("exit status %d\n%s", status, text)
	}
}
