package face

import (
	"errors"
	"fmt"
	"os"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/eventq"
)

// timerTag marks the timer's events; a socket's carry its face number.
const timerTag = -1

// poller waits for sockets and one timer. The timer is a timerfd, because Go's
// own are about a millisecond coarse in an idle process.
type poller struct {
	epoll, timer int
	armed        time.Duration
	events       [batchSize]unix.EpollEvent
}

func (p *poller) open() (err error) {
	p.armed = eventq.Never
	if p.epoll, err = unix.EpollCreate1(unix.EPOLL_CLOEXEC); err != nil {
		return fmt.Errorf("create a poller: %w", err)
	}
	if p.timer, err = unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC); err != nil {
		return fmt.Errorf("create a timer: %w", err)
	}
	// Edge triggering saves reading the timer: setting it clears it.
	event := unix.EpollEvent{Events: unix.EPOLLIN | unix.EPOLLET, Fd: timerTag}
	return errors.Join(unix.SetNonblock(p.epoll, true), unix.EpollCtl(p.epoll, unix.EPOLL_CTL_ADD, p.timer, &event))
}

func (p *poller) watch(fd, tag int) error {
	return unix.EpollCtl(p.epoll, unix.EPOLL_CTL_ADD, fd, &unix.EpollEvent{Events: unix.EPOLLIN, Fd: int32(tag)})
}

// wait calls turn whenever something may be ready, until it returns true. In
// between it sleeps in the Go runtime's poller, where an idle node costs nothing.
func (p *poller) wait(turn func() (stop bool)) error {
	conn, err := os.NewFile(uintptr(p.epoll), "epoll").SyscallConn()
	if err != nil {
		return err
	}
	return conn.Read(func(uintptr) bool { return turn() })
}

// nap sleeps until the timer fires, or a signal comes. The runtime does not hear of it.
func (p *poller) nap() error {
	timer := unix.PollFd{Fd: int32(p.timer), Events: unix.POLLIN}
	if _, _, errno := unix.RawSyscall6(unix.SYS_PPOLL, uintptr(unsafe.Pointer(&timer)), 1, 0, 0, 0, 0); errno != 0 && errno != unix.EINTR {
		return fmt.Errorf("wait for the timer: %w", errno)
	}
	return nil
}

// poll returns what is ready now.
func (p *poller) poll() ([]unix.EpollEvent, error) {
	n, _, errno := unix.RawSyscall6(unix.SYS_EPOLL_PWAIT, uintptr(p.epoll),
		uintptr(unsafe.Pointer(&p.events)), uintptr(len(p.events)), 0, 0, 0)
	if errno != 0 {
		return nil, fmt.Errorf("poll: %w", errno)
	}
	return p.events[:n], nil
}

// arm makes sure of a wake-up no later than the deadline. It leaves an earlier
// one in place, since waking for nothing is cheaper than resetting the timer for
// every packet.
func (p *poller) arm(deadline time.Duration) error {
	if deadline >= p.armed {
		return nil
	}
	p.armed = deadline
	setting := unix.ItimerSpec{Value: unix.NsecToTimespec(int64(max(deadline, 1)))}
	_, _, errno := unix.RawSyscall6(unix.SYS_TIMERFD_SETTIME, uintptr(p.timer), unix.TFD_TIMER_ABSTIME,
		uintptr(unsafe.Pointer(&setting)), 0, 0, 0)
	if errno != 0 {
		return fmt.Errorf("set the timer: %w", errno)
	}
	return nil
}
