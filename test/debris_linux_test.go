package test

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
)

// hostState is what a run must leave as it was.
func hostState(t *testing.T) string {
	interfaces, err := net.Interfaces()
	if err != nil {
		t.Fatal(err)
	}
	// The engine mounts the file systems of other tests' containers meanwhile.
	mounts := slices.DeleteFunc(strings.Split(string(readFile(t, "/proc/self/mounts")), "\n"), func(line string) bool { return strings.Contains(line, "/docker/") })
	return fmt.Sprint(interfaces, mounts, string(readFile(t, "/proc/self/net/route")))
}

// namespaces returns the names, such as net:[4026532008], of the nodes' namespaces.
func (s *started) namespaces() (names []string) {
	s.bystanders, _ = filepath.Glob("/proc/[0-9]*")
	for _, pid := range s.nodes() {
		held, _ := filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", pid))
		for _, path := range append(held, fmt.Sprintf("/proc/%d/ns/net", pid)) {
			if name, _ := os.Readlink(path); strings.HasPrefix(name, "net:") && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// leavesNothing checks that every process ends, and that no thread or descriptor
// anywhere keeps one of the namespaces alive. Mounts are in the host's state.
func (s *started) leavesNothing(before string, namespaces []string) {
	s.t.Helper()
	eventually(s.t, "every process has ended", func() bool { return len(s.processes("")) == 0 })
	eventually(s.t, "no namespace is held", func() bool {
		// A later process may have a new namespace by a freed name.
		var holders []string
		for _, process := range s.bystanders {
			threads, _ := filepath.Glob(process + "/task/*/ns/net")
			descriptors, _ := filepath.Glob(process + "/fd/*")
			holders = append(append(holders, threads...), descriptors...)
		}
		return !slices.ContainsFunc(holders, func(path string) bool {
			name, _ := os.Readlink(path)
			return slices.Contains(namespaces, name)
		})
	})
	if after := hostState(s.t); after != before {
		s.t.Errorf("the host changed from\n%s\nto\n%s", before, after)
	}
}

var endless = []string{"topology=tree,depth=4", "workload.rate=500", "workload.warmup=30000"}

func TestKillingTheOrchestratorLeavesNothing(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	for phase, reached := range map[string]func(*started) bool{
		"starting nodes": func(s *started) bool { return len(s.nodes()) > 2 },
		"wiring": func(s *started) bool {
			return slices.ContainsFunc(s.nodes(), func(pid int) bool { n, _ := packets(pid); return n > 0 })
		},
		"under traffic": (*started).carriesTraffic,
		"with a node stopped": func(s *started) bool {
			return s.carriesTraffic() && syscall.Kill(s.nodes()[0], syscall.SIGSTOP) == nil
		},
	} {
		t.Run(phase, func(t *testing.T) {
			before := hostState(t)
			s := start(t, command(runArgs(filepath.Join(t.TempDir(), "out"), endless...)...))
			eventually(t, phase, func() bool { return reached(s) })
			namespaces := s.namespaces()
			if err := s.Process.Kill(); err != nil || len(namespaces) == 0 {
				t.Fatal(err, namespaces)
			}
			s.wait()
			s.leavesNothing(before, namespaces)
		})
	}
}

func TestCtrlCKeepsFinishedRuns(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	before, out := hostState(t), filepath.Join(t.TempDir(), "out")
	s := start(t, command(runArgs(out, "topology=line", "workload.warmup=0", "workload.rate=500", "sweep.workload.requests=[20,30000]")...))
	eventually(t, "the first run is saved", exists(filepath.Join(out, "summary.csv")))
	namespaces := s.namespaces()
	if err := syscall.Kill(-s.Process.Pid, syscall.SIGINT); err != nil {
		t.Fatal(err)
	}
	if status := s.wait(); status != 130 || len(open(t, out).table(t, "summary.csv")) != 1 || !strings.Contains(s.output.String(), "1 of 2 runs") {
		t.Errorf("exit status %d\n%s", status, &s.output)
	}
	s.leavesNothing(before, namespaces)
}

func TestANodeThatDiesOrHangsFailsTheRun(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	for signal, want := range map[syscall.Signal]string{
		syscall.SIGABRT: `(?s)node "\w+" died: exit status 2; its last output:.*SIGABRT`,
		syscall.SIGSTOP: `node "\w+" hangs`,
	} {
		t.Run(signal.String(), func(t *testing.T) {
			before := hostState(t)
			s := start(t, command(runArgs(filepath.Join(t.TempDir(), "out"), "topology=line", "workload.rate=500", "workload.warmup=30000")...))
			eventually(t, "there is traffic", s.carriesTraffic)
			namespaces := s.namespaces()
			if err := syscall.Kill(s.nodes()[2], signal); err != nil {
				t.Fatal(err)
			}
			if status := s.wait(); status != 1 || !regexp.MustCompile(want).Match(s.output.Bytes()) {
				t.Errorf("exit status %d\n%s", status, &s.output)
			}
			s.leavesNothing(before, namespaces)
		})
	}
}

func TestTwoExperimentsAtOnceDoNotCollide(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	dir := t.TempDir()
	var both []*started
	for range 2 {
		cmd := command("run", "--topo", "line", "--set", "workload.warmup=0", "--set", "workload.requests=300", "--set", "workload.rate=500")
		cmd.Dir = dir
		both = append(both, start(t, cmd))
	}
	for _, s := range both {
		if status := s.wait(); status != 0 {
			t.Fatalf("exit status %d\n%s", status, &s.output)
		}
	}
	folders, _ := filepath.Glob(filepath.Join(dir, "runs", "*"))
	if len(folders) != 2 {
		t.Fatalf("the results are in %v", folders)
	}
	for _, path := range folders {
		accounted(t, open(t, path).runs[0])
	}
}

func TestAKilledSweepResumesToTheSameRows(t *testing.T) {
	t.Parallel()
	settings := []string{"backend=sim", "sweep.cache.strategy=[lce,lcd,prob]", "repeat=6", "workload.warmup=2000", "workload.requests=10000"}
	out := filepath.Join(t.TempDir(), "out")
	cmd := command(runArgs(out, settings...)...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	s := start(t, cmd)
	eventually(t, "two runs are saved", exists(filepath.Join(out, "0002")))
	if err := s.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	s.wait()
	kept := open(t, out)
	first := kept.file(t, "0001/run.json")
	if status, text := finish(t, command(runArgs(out, append(settings, "--resume")...)...)); status != 0 || len(kept.runs) == 18 {
		t.Fatalf("exit status %d after %d runs\n%s", status, len(kept.runs), text)
	}
	whole := run(t, settings...)
	for _, name := range []string{"summary.csv", "comparison.csv"} {
		if !bytes.Equal(kept.file(t, name), whole.file(t, name)) {
			t.Errorf("%s differs from that of an unbroken sweep", name)
		}
	}
	if !bytes.Equal(first, kept.file(t, "0001/run.json")) {
		t.Error("a finished run was made again")
	}
}
