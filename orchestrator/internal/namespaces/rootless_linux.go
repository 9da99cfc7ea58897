package namespaces

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/hangup"
	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
)

var errNoPrivilege = errors.New("this host does not let you create network namespaces: run cachenet with sudo, " +
	"have unprivileged user namespaces allowed (see `cachenet doctor`), or use --backend sim")

// rootlessMark is set in the copy of this program that Rootless starts.
const rootlessMark = "CACHENET_ROOTLESS"

// privileged reports whether this process may create and wire namespaces.
func privileged() bool { return emulation.Capable(0) && !appArmorDenies(os.DirFS("/")) }

// Rootless runs this program again in a new user namespace, where it may create
// network namespaces, and returns its exit status. It does nothing if there is no
// need, or the host does not allow it.
//
// A Go program cannot move itself there, since it has several threads. The copy
// keeps the user's own IDs, and dies with this process.
func Rootless() (status int, ran bool) {
	self, err := os.Executable()
	if err != nil || privileged() || os.Getenv(rootlessMark) != "" {
		return 0, false
	}
	cmd := &exec.Cmd{
		Path: self, Args: os.Args, Env: append(os.Environ(), rootlessMark+"=1"),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr,
		SysProcAttr: &syscall.SysProcAttr{
			Cloneflags:  unix.CLONE_NEWUSER,
			UidMappings: []syscall.SysProcIDMap{{ContainerID: os.Geteuid(), HostID: os.Geteuid(), Size: 1}},
			GidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getegid(), HostID: os.Getegid(), Size: 1}},
			AmbientCaps: []uintptr{unix.CAP_SYS_ADMIN, unix.CAP_NET_ADMIN, unix.CAP_NET_RAW},
			Pdeathsig:   unix.SIGKILL,
		},
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	signals := make(chan os.Signal, 3)
	signal.Notify(signals, hangup.And(os.Interrupt, unix.SIGTERM)...)
	defer close(signals)
	defer signal.Stop(signals)
	if cmd.Start() != nil {
		return 0, false
	}
	go func() {
		for s := range signals {
			_ = cmd.Process.Signal(s) // it fails only if the copy has ended
		}
	}()
	if err := cmd.Wait(); err != nil && cmd.ProcessState == nil {
		return 1, true
	}
	if ended := cmd.ProcessState.Sys().(syscall.WaitStatus); ended.Signaled() {
		return 128 + int(ended.Signal()), true
	}
	return cmd.ProcessState.ExitCode(), true
}
