package stdio

import (
	"cmp"
	"io"
	"os"
	"syscall"
	"unsafe"

	"golang.org/x/sys/unix"
)

// end is a socket or pipe that waits in the poller and is moved by raw system
// calls. An os.File's would wake the runtime's monitor thread for every message.
type end struct{ conn syscall.RawConn }

func openEnd(fd int) (end, error) {
	if err := unix.SetNonblock(fd, true); err != nil {
		return end{}, err
	}
	conn, err := os.NewFile(uintptr(fd), "control").SyscallConn()
	return end{conn}, err
}

func (e end) Read(p []byte) (int, error) {
	n, err := transfer(e.conn.Read, unix.SYS_READ, p)
	if n == 0 && len(p) > 0 {
		return 0, cmp.Or(err, io.EOF)
	}
	return n, err
}

func (e end) Write(p []byte) (written int, err error) {
	for n := 0; written < len(p) && err == nil; written += n {
		n, err = transfer(e.conn.Write, unix.SYS_WRITE, p[written:])
	}
	return written, err
}

// transfer makes a read or a write, once it need not block.
func transfer(whenReady func(func(fd uintptr) bool) error, trap uintptr, p []byte) (int, error) {
	var n uintptr
	var errno syscall.Errno
	err := whenReady(func(fd uintptr) bool {
		n, _, errno = unix.RawSyscall(trap, fd, uintptr(unsafe.Pointer(unsafe.SliceData(p))), uintptr(len(p)))
		return errno != unix.EAGAIN
	})
	if errno != 0 {
		return 0, cmp.Or(err, error(errno))
	}
	return int(n), err
}
