package namespaces

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Ready implements backend.Backend.
func (Backend) Ready() error {
	if !privileged() {
		return errNoPrivilege
	}
	_, err := emulation.FindProgram()
	return err
}

// Build implements backend.Backend.
func (Backend) Build(ctx context.Context, n *plan.Network, speedup float64) (backend.Network, error) {
	l, err := newLauncher()
	if err != nil {
		return nil, err
	}
	return emulation.Build(ctx, l, n, workers(n), speedup)
}

// launcher starts node programs that the kernel kills when this process dies.
// That signal follows the thread that forked, so all are forked by one thread,
// which lives until Close.
type launcher struct {
	program  string
	forks    chan func()
	children []*child
}

type child struct {
	pid             int // 0 once reaped
	control, output *os.File
}

func newLauncher() (*launcher, error) {
	program, err := emulation.FindProgram()
	if err != nil {
		return nil, err
	}
	l := &launcher{program: program, forks: make(chan func())}
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		// Children inherit this. It keeps a Go runtime's monitor thread from waking
		// every 20 µs, and does not touch the timerfd that nodes keep time by.
		_ = unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(5*time.Millisecond), 0, 0, 0) // without it they are only slower
		defer func() { _ = unix.Prctl(unix.PR_SET_TIMERSLACK, 0, 0, 0, 0) }()
		for fork := range l.forks {
			fork()
		}
	}()
	return l, nil
}

func (*launcher) AtOnce() int    { return 1 }
func (*launcher) Confined() bool { return false }

func (l *launcher) Launch(context.Context, string) (*emulation.Process, error) {
	c := new(child)
	l.children = append(l.children, c)
	done := make(chan error)
	l.forks <- func() { done <- c.start(l.program) }
	if err := <-done; err != nil {
		return nil, fmt.Errorf("start node %d: %w%s", len(l.children), err, advice(err))
	}
	return &emulation.Process{PID: c.pid, Control: c.control, ExitReport: c.exitReport}, nil
}

func advice(err error) string {
	switch {
	case errors.Is(err, unix.ENOSPC):
		return "; raise the sysctl user.max_net_namespaces"
	case errors.Is(err, unix.EAGAIN):
		return "; raise the limit on processes (ulimit -u, or the cgroup's pids.max)"
	case errors.Is(err, unix.EPERM):
		return "; " + errNoPrivilege.Error()
	}
	return ""
}

func (c *child) start(program string) (err error) {
	sockets, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, unix.Close(sockets[1])) }()
	err = unix.SetNonblock(sockets[0], true)
	if c.control = os.NewFile(uintptr(sockets[0]), "control"); err != nil {
		return err
	}

	var output *os.File
	if c.output, output, err = os.Pipe(); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, output.Close()) }()

	// os/exec would keep a descriptor and a waiting thread for each child.
	c.pid, err = syscall.ForkExec(program, []string{"cachenet-node"}, &syscall.ProcAttr{
		Env:   []string{"GOMAXPROCS=1", "GODEBUG=memprofilerate=0,containermaxprocs=0,updatemaxprocs=0"},
		Files: []uintptr{uintptr(sockets[1]), output.Fd(), output.Fd()},
		// In a group of its own, the child does not get the terminal's Ctrl-C.
		Sys: &syscall.SysProcAttr{Cloneflags: unix.CLONE_NEWNET, Pdeathsig: unix.SIGKILL, Setpgid: true},
	})
	return err
}

// kill is safe from reuse of the process ID: until it is reaped, that is the child's.
func (c *child) kill() error {
	if c.pid == 0 {
		return nil
	}
	return unix.Kill(c.pid, unix.SIGKILL)
}

func (c *child) reap() (status unix.WaitStatus, err error) {
	for c.pid != 0 {
		if _, err = unix.Wait4(c.pid, &status, 0, nil); !errors.Is(err, unix.EINTR) {
			c.pid = 0
		}
	}
	return status, err
}

func (c *child) exitReport() string {
	err := c.kill()
	status, reapErr := c.reap()
	ending := fmt.Sprintf("exit status %d", status.ExitStatus())
	if status.Signaled() {
		ending = "signal: " + status.Signal().String()
	}
	err = errors.Join(err, reapErr, c.output.SetReadDeadline(time.Now().Add(time.Second)))
	output, readErr := io.ReadAll(c.output)
	if err = errors.Join(err, readErr); err != nil {
		ending += fmt.Sprintf(" (%v)", err)
	}
	return ending + emulation.LastOutput(string(output))
}

func (l *launcher) Close() error {
	var errs []error
	for _, c := range l.children {
		errs = append(errs, c.kill())
	}
	for _, c := range l.children {
		_, err := c.reap()
		errs = append(errs, err)
		for _, f := range []*os.File{c.control, c.output} {
			if f != nil {
				errs = append(errs, f.Close())
			}
		}
	}
	close(l.forks)
	return errors.Join(errs...)
}
