package unixsock

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// Listen returns a listening, non-blocking socket. Its file is removed at once, and
// lives on through the descriptor: see Path.
func Listen() (listener *os.File, descriptor int, err error) {
	dir, err := os.MkdirTemp("/dev/shm", "cachenet")
	if err != nil {
		return nil, 0, fmt.Errorf("make a socket: %w", err)
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	fd, err := unix.Socket(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, 0, err
	}
	path, listener := filepath.Join(dir, "socket"), os.NewFile(uintptr(fd), "listener")
	err = errors.Join(unix.Bind(fd, &unix.SockaddrUnix{Name: path}), os.Chmod(path, 0o600), unix.Listen(fd, unix.SOMAXCONN))
	if err == nil {
		descriptor, err = unix.Open(path, unix.O_PATH|unix.O_CLOEXEC, 0)
	}
	if err != nil {
		return nil, 0, errors.Join(fmt.Errorf("make a socket: %w", err), listener.Close())
	}
	return listener, descriptor, nil
}

// Path returns the path by which others connect to a process's socket.
func Path(pid, descriptor int) string { return fmt.Sprintf("/proc/%d/fd/%d", pid, descriptor) }
