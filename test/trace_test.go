package test

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// export writes a workload as a trace, and returns the setting that replays it.
func export(t *testing.T, settings ...string) string {
	t.Helper()
	file, err := os.Create(filepath.Join(t.TempDir(), "trace.csv"))
	if err != nil {
		t.Fatal(err)
	}
	cmd := command(append([]string{"trace"}, runArgs("", settings...)[3:]...)...)
	cmd.Stdout, cmd.Stderr = file, os.Stderr
	if runErr, closeErr := cmd.Run(), file.Close(); runErr != nil || closeErr != nil {
		t.Fatal(runErr, closeErr)
	}
	return "workload.trace=" + file.Name()
}

func TestExportedWorkloadReplaysExactly(t *testing.T) {
	t.Parallel()
	network := []string{"backend=sim", "topology=tree,depth=3", "producers=random,count=3", "links.loss=1%", "cache.size=20",
		"sweep.cache.strategy=[lce,prob,magic,utility]"}
	for name, workload := range map[string][]string{
		"changing": {"workload.catalog=500", "workload.rate=70", "workload.warmup=1000", "workload.requests=3000", "workload.chunks=2",
			"workload.swap_share=20%", "workload.swap_every=5s", "workload.flash_share=10%", "workload.flash_at=9s"},
		"cold and dense": {"workload.rate=1e6", "workload.warmup=0", "workload.requests=3000"},
	} {
		t.Run(name, func(t *testing.T) {
			synthetic := slices.Concat(network, workload)
			want, got := run(t, synthetic...), run(t, append(network, export(t, synthetic...))...)
			for _, file := range []string{"summary.csv", "0004/nodes.csv", "0004/timeline.csv"} {
				// A trace does not say that its demand was made to change, so it is judged. Nor does it
				// give the popularity from which the optimum follows.
				unjudged := cmpopts.IgnoreMapEntries(func(column, _ string) bool {
					return column == "steady" && name == "changing" || strings.Contains(column, "optimum")
				})
				if diff := cmp.Diff(want.table(t, file), got.table(t, file), unjudged); diff != "" {
					t.Error(file, diff)
				}
			}
		})
	}
}

func TestTraceOnNamespaces(t *testing.T) {
	needNamespaces(t)
	network := []string{"topology=tree,depth=2", "links.delay=2ms", "cache.size=20"}
	trace := export(t, append(network, "workload.catalog=1000", "workload.warmup=500", "workload.requests=2500", "workload.chunks=2")...)
	matchTwins(t, []string{"lce"}, 0, 1, append(network, trace)...)
}

func TestALateFeedDegradesARunAndLosesNothing(t *testing.T) {
	needNamespaces(t)
	if os.Geteuid() != 0 {
		t.Skip("without root, the orchestrator is not the process that this test can stop")
	}
	const network = "topology=tree,depth=2"
	out := filepath.Join(t.TempDir(), "out")
	cmd := command(runArgs(out, network, export(t, network, "workload.rate=500", "workload.warmup=0", "workload.requests=1500"))...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// The orchestrator gets a moment in every 1.5 s, and feeds only a second ahead.
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	for len(done) == 0 {
		time.Sleep(400 * time.Millisecond)
		if cmd.Process.Signal(syscall.SIGSTOP) == nil {
			time.Sleep(1500 * time.Millisecond)
			_ = cmd.Process.Signal(syscall.SIGCONT) // it fails only if the process has ended
		}
	}
	if err := <-done; err != nil {
		t.Fatal(err)
	}
	r := open(t, out).runs[0]
	if accounted(t, r); r.Metrics["requests"] != 1500 || r.Fidelity.LateShare < 0.05 || !r.Fidelity.Degraded() {
		t.Errorf("%v requests; %+v", r.Metrics["requests"], r.Fidelity)
	}
}

// replayPeak replays so many lines, each with a new object and client, and returns
// the megabytes that it held at most. The figure that wait reports would include
// this process's own.
func replayPeak(t *testing.T, lines int) (megabytes float64) {
	if _, err := os.Stat("/proc/self/status"); err != nil {
		t.Skip("this host does not tell a process's peak memory")
	}
	dir := t.TempDir()
	file, err := os.Create(filepath.Join(dir, "trace.csv"))
	if err != nil {
		t.Fatal(err)
	}
	w := bufio.NewWriter(file)
	for i := range lines {
		fmt.Fprintf(w, "%d.%03d,/o%d,u%[3]d\n", i/1000, i%1000, i)
	}
	if flushErr, closeErr := w.Flush(), file.Close(); flushErr != nil || closeErr != nil {
		t.Fatal(flushErr, closeErr)
	}
	out := filepath.Join(dir, "out")
	cmd := command(runArgs(out, "--backend=sim", "topology=tree,depth=1", "workload.chunk_size=16", "workload.trace="+file.Name())...)
	megabytes = peakMegabytes(t, cmd)
	if got := open(t, out).runs[0].Metrics["satisfied"]; got != float64(lines) || megabytes == 0 {
		t.Errorf("%v of %d requests were satisfied, in %v MB", got, lines, megabytes)
	}
	t.Logf("%d lines: %.1f MB", lines, megabytes)
	return megabytes
}

func TestTraceMemoryDoesNotGrowWithLength(t *testing.T) {
	// On a busy host a concurrent collector falls behind, and garbage hides the trend.
	t.Setenv("GODEBUG", "gcstoptheworld=1")
	// Keeping 24 bytes a request would add 12 MB.
	if short, long := replayPeak(t, 100_000), replayPeak(t, 600_000); long > min(short+8, 200) {
		t.Errorf("memory grew from %.1f to %.1f MB", short, long)
	}
}

func TestTenMillionLines(t *testing.T) {
	if !*full {
		t.Skip("needs -full")
	}
	if peak := replayPeak(t, 10_000_000); peak > 200 {
		t.Errorf("%.1f MB is over 200", peak)
	}
}

// peakMegabytes runs a command, and returns its most resident memory.
func peakMegabytes(t *testing.T, cmd *exec.Cmd) (megabytes float64) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	for alive := true; alive; time.Sleep(10 * time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
		_, peak, _ := strings.Cut(string(status), "VmHWM:")
		var kibibytes float64
		_, err := fmt.Sscan(peak, &kibibytes)
		megabytes, alive = max(megabytes, kibibytes*1024/1e6), err == nil
	}
	if err := cmd.Wait(); err != nil {
		t.Fatal(err)
	}
	return megabytes
}
