package test

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"
)

var twoBrief = []string{"topology=line,routers=1", "workload.warmup=0", "workload.requests=200", "workload.rate=1000", "repeat=2"}

// inShell runs a command as "$@" in a line of bash.
func inShell(line string, cmd *exec.Cmd) *exec.Cmd {
	return exec.Command("bash", append([]string{"-o", "pipefail", "-c", line, "bash"}, cmd.Args...)...)
}

// deadPipe returns a pipe whose reader has left.
func deadPipe(t *testing.T) *os.File {
	r, w := pipe(t)
	_ = r.Close()
	return w
}

func pipe(t *testing.T) (r, w *os.File) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = r.Close(), w.Close() })
	return r, w
}

func expectWhole(t *testing.T, out string, runs int) {
	t.Helper()
	f := open(t, out)
	if len(f.runs) != runs || len(f.table(t, "summary.csv")) != runs || f.table(t, "comparison.csv")[0].number("runs") != float64(runs) || len(f.file(t, "report.html")) == 0 {
		t.Errorf("%s has %d runs, and its tables and report should have %d", out, len(f.runs), runs)
	}
}

func TestASweepOutlivesItsReaders(t *testing.T) {
	t.Parallel()
	for line, want := range map[string]int{`"$@"`: 0, `"$@" >&- 2>&-`: 0, `"$@" >/dev/full`: 1} {
		out := filepath.Join(t.TempDir(), "out")
		cmd := inShell(line, command(runArgs(out, append(twoBrief, "backend=sim")...)...))
		cmd.Stdout, cmd.Stderr = deadPipe(t), deadPipe(t)
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != want {
			t.Errorf("%s ends with %v, want status %d", line, err, want)
		}
		expectWhole(t, out, 2)
	}
}

func TestASweepDoesNotWaitForItsReader(t *testing.T) {
	t.Parallel()
	for _, terminated := range []bool{false, true} {
		out := filepath.Join(t.TempDir(), "out")
		r, w := pipe(t)
		if _, err := w.Write(make([]byte, pipeSize(t, w))); err != nil {
			t.Fatal(err)
		}
		cmd := command(runArgs(out, append(twoBrief, "backend=sim")...)...)
		cmd.Stdout, cmd.Stderr = w, w
		launch(t, cmd)
		_ = w.Close()
		eventually(t, "the report is written", exists(filepath.Join(out, "report.html")))
		expectWhole(t, out, 2)
		if terminated {
			_ = cmd.Process.Signal(syscall.SIGTERM)
		} else if text, _ := io.ReadAll(r); !bytes.Contains(text, []byte("run 2 of 2")) || !bytes.HasSuffix(text, []byte("report.html\n")) {
			t.Errorf("a late reader gets:\n%s", bytes.TrimLeft(text, "\x00"))
		}
		// The signal may come just before the sweep's end, and so interrupt it.
		if err := cmd.Wait(); err != nil && (!terminated || cmd.ProcessState.ExitCode() != 130) {
			t.Error(err)
		}
	}
}

func pipeSize(t *testing.T, w *os.File) int {
	size, _, errno := syscall.Syscall(syscall.SYS_FCNTL, w.Fd(), syscall.F_GETPIPE_SZ, 0)
	if errno != 0 {
		t.Fatal(errno)
	}
	return int(size)
}

func launch(t *testing.T, cmd *exec.Cmd) {
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Process.Kill() })
}

func TestAnEmulationOutlivesItsTerminal(t *testing.T) {
	t.Parallel()
	needRootless(t)
	out := publicFolder(t)
	cmd := unprivileged(command(runArgs(out, twoBrief...)...))
	terminal, err := pty.Start(cmd)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	eventually(t, "the sweep has begun", exists(filepath.Join(out, "experiment.yaml")))
	// The kernel tells the session's leader, and a shell would tell its whole job.
	_ = terminal.Close()
	_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGHUP)
	if err := cmd.Wait(); err != nil {
		t.Error(err)
	}
	expectWhole(t, out, 2)
}

func TestALabEndsWithItsTerminalUnlessUnderNohup(t *testing.T) {
	t.Parallel()
	needRootless(t)
	for line, want := range map[string]int{`exec "$@"`: 130, `exec nohup "$@"`: 0} {
		cmd := unprivileged(inShell(line, command("up", "--topo", "line,routers=1", "--set", "name=hangup")))
		commands, typed := pipe(t)
		answers, printed := pipe(t)
		cmd.Stdin, cmd.Stdout, attributes(cmd).Setsid = commands, printed, true
		launch(t, cmd)
		_ = printed.Close()
		_, _ = typed.WriteString("r0 echo up; sleep 0.3\n")
		if _, err := answers.Read(make([]byte, 8)); err != nil {
			t.Fatal(err)
		}
		_ = cmd.Process.Signal(syscall.SIGHUP)
		if want == 0 {
			_ = typed.Close()
		}
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != want {
			t.Errorf("%s ends with %v, want status %d", line, err, want)
		}
	}
}

func TestCommandsThatOnlyPrintEndQuietlyWithTheirReader(t *testing.T) {
	t.Parallel()
	for _, line := range []string{"trace --set workload.warmup=0", "check", "topo tree", "list", "schema", "--help"} {
		var complaint strings.Builder
		cmd := inShell(`"$@"; exit`, command(strings.Fields(line)...))
		cmd.Stdout, cmd.Stderr = deadPipe(t), &complaint
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != 141 || strings.Contains(complaint.String(), "pipe") {
			t.Errorf("%s ends with %v: %s", line, err, &complaint)
		}
	}
}
