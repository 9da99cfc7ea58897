package node

import (
	"errors"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sys/unix"
)

// namespace is the descriptor of a network namespace, which keeps it alive. A socket stays
// in the namespace where it was made, so a thread need only go there to make one.
type namespace int

// ownNamespace stands for the one that the process was started in.
const ownNamespace namespace = -1

var home = sync.OnceValues(openNamespace)

func openNamespace() (namespace, error) {
	fd, err := unix.Open("/proc/thread-self/ns/net", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	return namespace(fd), err
}

func newNamespace() (ns namespace, err error) {
	err = restoringNamespace(func() error {
		if err := unix.Unshare(unix.CLONE_NEWNET); errors.Is(err, unix.ENOSPC) {
			return fmt.Errorf("make a network namespace: %w; raise the sysctl user.max_net_namespaces", err)
		} else if err != nil {
			return fmt.Errorf("make a network namespace: %w", err)
		}
		ns, err = openNamespace()
		return err
	})
	return ns, err
}

// enter calls do on a thread that is in the namespace.
func (ns namespace) enter(do func() error) error {
	if ns == ownNamespace {
		return do()
	}
	return restoringNamespace(func() error {
		if err := unix.Setns(int(ns), unix.CLONE_NEWNET); err != nil {
			return fmt.Errorf("enter its namespace: %w", err)
		}
		return do()
	})
}

// restoringNamespace calls do, which may change its thread's namespace, and brings the thread home. One
// that cannot get there stays locked, so that nothing else runs on it.
func restoringNamespace(do func() error) error {
	runtime.LockOSThread()
	own, err := home()
	if err != nil {
		return fmt.Errorf("open the program's own namespace: %w", err)
	}
	err = do()
	if stuck := unix.Setns(int(own), unix.CLONE_NEWNET); stuck != nil {
		return errors.Join(err, fmt.Errorf("return to the program's own namespace: %w", stuck))
	}
	runtime.UnlockOSThread()
	return err
}
