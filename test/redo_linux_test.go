package test

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

// No host can make 400 requests in two microseconds.
var overloaded = []string{"topology=line,routers=1", "links.delay=20ms", "workload.warmup=0", "workload.requests=400", "workload.timeout=100000s", "speedup=100000"}

var advice = regexp.MustCompile(`(?m)^To repeat .*:\n  (.*)$`)

// advised returns the one command that a run's output recommends, as pasted into a shell.
func advised(t *testing.T, text string) *exec.Cmd {
	t.Helper()
	found := advice.FindAllStringSubmatch(text, -1)
	if len(found) != 1 || strings.Contains(text, "--resume continues") {
		t.Fatalf("the advice is not one command:\n%s", text)
	}
	// Under sudo the test is root already.
	return exec.Command("bash", "-c", "exec "+strings.TrimPrefix(found[0][1], "sudo "))
}

func mustRun(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	status, text := finish(t, cmd)
	if status != 0 {
		t.Fatalf("%s: exit status %d\n%s", cmd, status, text)
	}
	return text
}

func TestTheAdvisedCommandRepeatsOnlyTheDegradedRuns(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	out := filepath.Join(t.TempDir(), "it's $(exit 1) *\n")
	settings := append(slices.Clone(overloaded), "repeat=2")
	mustRun(t, command(runArgs(out, settings...)...))
	// The first run becomes one that the host kept up with.
	first := filepath.Join(out, "0001", "run.json")
	write(t, first, regexp.MustCompile(`(?s)"verdict": "degraded",\s*"reasons": \[.*?\]`).ReplaceAll(readFile(t, first), []byte(`"verdict": "ok"`)))
	text := mustRun(t, command(runArgs(out, append(settings, "--resume")...)...))
	before, saved := contents(t, out), filepath.Join(out, "experiment.yaml")

	killed := start(t, command("run", saved, "--redo", "--set", "speedup=0.001"))
	eventually(t, "the repeat is under way", func() bool { return len(killed.nodes()) > 0 })
	_ = killed.Process.Kill()
	killed.wait()
	if diff := cmp.Diff(before, contents(t, out)); diff != "" {
		t.Errorf("a repeat that was killed has changed the folder:\n%.2000s", diff)
	}

	redo := advised(t, text)
	mustRun(t, redo)
	f, after := open(t, out), contents(t, out)
	line, r := redo.String()+" ", f.runs[1]
	if accounted(t, r); r.Speedup > 1000 || !strings.Contains(line, fmt.Sprintf("speedup=%v ", r.Speedup)) || strings.Contains(line, "workers=") != (r.Workers > 0) {
		t.Errorf("after %s, the run has speedup %v and %d workers", line, r.Speedup, r.Workers)
	}
	if before["0001/run.json"] != after["0001/run.json"] || before["experiment.yaml"] != after["experiment.yaml"] || len(before) != len(after) {
		t.Error("more than the degraded run has changed")
	}
	expectWhole(t, out, 2)
	near(t, "the summary's latency", f.table(t, "summary.csv")[1].number("latency_mean_ms")/r.Metrics["latency_mean_ms"], 1, 1e-4)

	record := f.file(t, "0002/run.json")
	if mustRun(t, command("run", saved, "--resume")); !bytes.Equal(record, f.file(t, "0002/run.json")) {
		t.Error("resuming has changed the run")
	}
	if status, text := finish(t, command("run", saved, "--extend", "--set", "speedup=100000", "--set", "speedup=1")); status != 2 || !strings.Contains(text, "run 2 was not made with speedup") {
		t.Errorf("the run may get the label of a speedup that it did not have: exit status %d\n%s", status, text)
	}
	mustRun(t, command("run", saved, "--extend", "--set", "repeat=3", "--set", "speedup=2"))
	expectWhole(t, out, 3)
	merged := folder{path: filepath.Join(t.TempDir(), "merged")}
	mustRun(t, command("report", out, run(t, append(settings[:len(settings)-1], "seed=4")...).path, "--out", merged.path))
	if runs := merged.table(t, "comparison.csv")[0].number("runs"); runs != 4 {
		t.Errorf("%v of the 4 runs are in the first scenario", runs)
	}
}

func TestOneStallDoesNotAdviseACrawl(t *testing.T) {
	needNamespaces(t)
	out := filepath.Join(t.TempDir(), "out")
	s := start(t, command(runArgs(out, "topology=line,routers=1", "links.delay=20ms", "workload.warmup=0", "workload.rate=1000", "workload.requests=1500")...))
	eventually(t, "there is traffic", s.carriesTraffic)
	nodes := s.nodes()
	for _, signal := range []syscall.Signal{syscall.SIGSTOP, syscall.SIGCONT} {
		for _, pid := range nodes {
			_ = syscall.Kill(pid, signal)
		}
		time.Sleep(400 * time.Millisecond)
	}
	s.wait()
	line := advised(t, s.output.String()).String()
	if f := open(t, out).runs[0].Fidelity; f.StallMs < 300 || !strings.HasSuffix(line, "--redo") {
		t.Errorf("%+v\n%s", f, &s.output)
	}
}

func TestSlurmRepeatsDegradedRunsAsAdvised(t *testing.T) {
	t.Parallel()
	s := newSubmission(t)
	s.settings = append(slices.Clone(overloaded), "sweep.backend=[sim,netns]")
	redo := unprivileged(advised(t, s.expect(s.command("--partition=second"), 0)))
	s.expect(redo, 0, "submitted run 2 as job", "run 2 of 2")
	s.expectTasks("%K %P", "1 second", "2 second", "2 second")
	if r := open(t, s.out).runs[1]; r.Speedup > 1000 || !strings.Contains(redo.String(), fmt.Sprintf("speedup=%v ", r.Speedup)) {
		t.Errorf("after %s, the run has speedup %v", redo, r.Speedup)
	}
}
