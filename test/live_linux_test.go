package test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/creack/pty"
)

func needProgram(t *testing.T, name string) {
	if _, err := exec.LookPath(name); err != nil {
		lacking(t, name+" is not installed")
	}
}

// terminal is `cachenet up` on a pseudo-terminal.
type terminal struct {
	*started
	tty *os.File

	mu     sync.Mutex
	unread bytes.Buffer
}

func (s *terminal) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.unread.Write(p)
}

func openTerminal(t *testing.T, cmd *exec.Cmd) *terminal {
	s := &terminal{started: &started{Cmd: cmd, t: t}}
	cmd.Env = append(os.Environ(), "TERM=xterm")
	var err error
	if s.tty, err = pty.StartWithSize(cmd, &pty.Winsize{Rows: 50, Cols: 200}); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if _, _ = cmd.Process.Kill(), s.tty.Close(); t.Failed() {
			t.Logf("the screen ends:\n%s", &s.unread)
		}
	})
	go func() { _, _ = io.Copy(s, s.tty) }()
	s.expect(`cachenet> $`)
	return s
}

// expect waits for a pattern, and passes over the screen up to its end.
func (s *terminal) expect(pattern string) {
	s.t.Helper()
	eventually(s.t, "the screen shows "+pattern, func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		match := regexp.MustCompile("(?s)" + pattern).FindIndex(s.unread.Bytes())
		if match != nil {
			s.unread.Next(match[1])
		}
		return match != nil
	})
}

func (s *terminal) press(keys string) {
	if _, err := s.tty.WriteString(keys); err != nil {
		s.t.Fatal(err)
	}
}

// enter types a line, and waits for a pattern and then the prompt.
func (s *terminal) enter(keys, pattern string) {
	s.t.Helper()
	s.press(keys + "\r")
	s.expect(`\n.*?` + pattern + `.*cachenet> $`)
}

func labName(t *testing.T) string { return fmt.Sprint(t.Name(), os.Getpid()) }

func TestThePromptInATerminal(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	needProgram(t, "ping")
	before := hostState(t)
	s := openTerminal(t, command("up", "--topo", "ring,routers=4", "--set", "consumers=[r1]", "--set", "producers=[r0]", "--set", "workload.rate=300"))
	s.enter("nod\t", `r3 +router +lce/lru, 100 chunks`)
	s.enter("get c0 7", `/p0/7/seg=0 from the origin p0 in [\d.]+m?s, by c0 > r1 > r0 > p0`)
	s.enter("\x1b[A", `from the cache of r1`)
	s.enter("r1 cs", `1 of 100 chunks\s+/p0/7/seg=0`)
	s.enter("r1 ping -c1 r0", `1 received`)

	s.enter("link r0 r1 down", ``)
	s.enter("r1 ping -c1 -W0.2 r0", `ended with exit status`)
	s.enter("r1 fib", `/p0 +r2 +4`)
	s.enter("get c0 8", `by c0 > r1 > r2 > r3 > r0 > p0`)
	s.enter("link r0 r1 up delay=150ms", ``)
	s.enter("r1 ping -c1 r0", `1 received`)
	s.enter("get c0 9", `in ([3-9]\d\d[.\d]*ms|[.\d]+s), by c0 > r1 > r0 > p0`)
	s.enter("link r0 r1 delay=1ms", ``)

	s.enter("router r1 restart", ``)
	s.enter("get c0 7", `from the cache of r0`)
	s.enter("get c0 7", `from the cache of r1`)
	s.enter("lnks", `did you mean "links"`)
	s.enter("start", ``)
	s.enter("wait 200ms", ``)
	s.enter("stop", ``)
	s.enter("counters", `satisfied +[1-9]\d*\s+failed +0`)

	// Ctrl-C ends a program, not the lab. A shell gets the terminal, and gives it back.
	s.press("r1 sh -c 'echo as$((6*7))leep; exec sleep 1000'\r")
	s.expect(`as42leep`)
	s.press("\x03")
	s.expect(`cachenet> $`)
	s.press("r1 bash --norc\r")
	s.expect(`bash-[\d.]+[$#] `)
	s.enter("echo in-$CACHENET_NAME; exit", `in-r1`)
	s.enter("r1 pit", `name +asked of`)

	namespaces := s.namespaces()
	if s.press("\x04"); s.wait() != 0 {
		t.Errorf("exit status %d", s.ProcessState.ExitCode())
	}
	s.leavesNothing(before, namespaces)
}

func TestThePromptRunsPastedLinesAndShowsLabels(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	path := filepath.Join(t.TempDir(), "cities.gml")
	cities := `graph [ node [ id 0 label "New York" ] node [ id 1 label "Chicago" ] edge [ source 0 target 1 ] ]`
	if err := os.WriteFile(path, []byte(cities), 0o666); err != nil {
		t.Fatal(err)
	}
	s := openTerminal(t, command("up", "--topo", path, "--set", "consumers=[1]", "--set", "producers=[0]"))
	s.enter("get c0 7\rlnks\r1 echo as$((6*7))\r\nget c0 7\nlinks",
		`by c0 > 1 \(Chicago\) > 0 \(New York\) > p0.*did you mean.*as42.*from the cache of 1 \(Chicago\).*0 \(New York\) +eth0`)
	s.enter("Chi\tfib", `/p0 +0 \(New York\)`)
	s.enter("New\tcs", `1 of 100 chunks`)

	s.press("1 sh -c 'echo as$((6*7))leep; exec sleep 1000'\rget c0 8\r")
	s.expect(`as42leep`)
	s.press("\x03")
	s.expect(`cachenet> $`)
	s.enter("1 cs", `1 of 100 chunks`)
}

// script returns a lab that reads the given lines.
func script(lines string, args ...string) *exec.Cmd {
	cmd := command(append([]string{"up"}, args...)...)
	cmd.Stdin = strings.NewReader(lines)
	return cmd
}

func TestAScriptStopsAtItsFirstError(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	for lines, want := range map[string]int{"\ufeff# fine\n\nlinks # all\nr0 cs # empty\nexit\nnonsense": 0, "link r0 c0 loss=2\nnodes": 2, "r0 false\nnodes": 1} {
		if status, text := finish(t, script(lines, "--topo", "line,routers=1")); status != want || strings.Contains(text, "role") {
			t.Errorf("%q gave exit status %d\n%s", lines, status, text)
		}
	}
}

func TestANeighboursNameIsAnAddressButNotAsAFile(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	cmd := script("r0 echo c0 > p0", "--topo", "line,routers=1")
	cmd.Dir = t.TempDir()
	if status, text := finish(t, cmd); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	if text := string(readFile(t, filepath.Join(cmd.Dir, "p0"))); !strings.HasPrefix(text, "10.") {
		t.Errorf("the file holds %q", text)
	}
}

func TestACaptureIsReadByTshark(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	needProgram(t, "tshark")
	cmd := script("get c0 1\nget c0 2\nget c0 1", "--topo", "line,routers=1", "--pcap", "r0:p0")
	cmd.Dir = t.TempDir()
	if status, text := finish(t, cmd); status != 0 {
		t.Fatalf("exit status %d\n%s", status, text)
	}
	files, _ := filepath.Glob(filepath.Join(cmd.Dir, "*.pcap"))
	out, err := exec.Command("tshark", "-n", "-r", strings.Join(files, " "), "-T", "fields", "-e", "udp.dstport").Output()
	if err != nil || string(out) != strings.Repeat("6363\n", 4) {
		t.Errorf("two misses gave %q, error %v", out, err)
	}
}

func TestExecReachesItsOwnersLabAlone(t *testing.T) {
	t.Parallel()
	needRootless(t)
	before, name := hostState(t), labName(t)
	lab := unprivileged(command("up", "--topo", "line,routers=2", "--set", "name="+name))
	input, err := lab.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	s := start(t, lab)
	inLab := func(args ...string) *exec.Cmd {
		return unprivileged(command(append([]string{"exec", name}, args...)...))
	}
	eventually(t, "the lab is up", func() bool { return inLab("r0", "--", "true").Run() == nil })

	cmd := inLab("r1", "--", "sh", "-c", `cat; echo "$1" $CACHENET_NAME; grep -c eth /proc/self/net/dev; exit 7`, "sh", "$(two words);")
	cmd.Stdin = strings.NewReader("in\n")
	if status, text := finish(t, cmd); status != 7 || text != "in\n$(two words); r1\n2\n" {
		t.Errorf("exit status %d\n%s", status, text)
	}
	if status, text := finish(t, inLab("r9", "--", "true")); status != 2 {
		t.Errorf("an unknown node gave exit status %d\n%s", status, text)
	}
	if os.Geteuid() == 0 {
		other := inLab("r0", "--", "true")
		other.SysProcAttr.Credential = &syscall.Credential{Uid: nobody - 1, Gid: nobody - 1}
		if status, text := finish(t, other); status != 2 {
			t.Errorf("another user got exit status %d\n%s", status, text)
		}
	}

	// What a command has left running in the background dies with the lab too.
	fmt.Fprintln(input, "r0 sleep 1000 & sleep 1000")
	eventually(t, "both programs run", func() bool { return len(s.processes("sleep")) == 2 })
	namespaces := s.namespaces()
	if err := s.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	s.wait()
	s.leavesNothing(before, namespaces)
}
