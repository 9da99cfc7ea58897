package controller

import (
	"os/exec"
	"runtime"

	"golang.org/x/sys/unix"
)

// startUnprivileged keeps from a command the capabilities that a cachenet without root has
// in its user namespace. They are dropped on a thread that then ends.
func startUnprivileged(cmd *exec.Cmd) error {
	started := make(chan error)
	go func() {
		runtime.LockOSThread()
		_ = unix.Prctl(unix.PR_CAP_AMBIENT, unix.PR_CAP_AMBIENT_CLEAR_ALL, 0, 0, 0) // a kernel that lacks it has none to drop
		started <- cmd.Start()
	}()
	return <-started
}
