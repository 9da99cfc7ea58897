package face

import (
	"errors"
	"fmt"
	"math"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	udpPort       = 6363
	batchSize     = 64
	receiveBuffer = 4 << 20
	// Frames in a link's queue count against this, and the queue alone should limit them.
	sendBuffer = math.MaxInt32 / 2
)

// socket is a non-blocking UDP socket, connected to the far end of one link.
// Each link has its own, so that a full queue on one holds up no other.
//
// The packet path uses raw system calls, which never block here: the ordinary
// kind wakes the Go runtime's monitor thread, at more cost than the packet's.
type socket int

func dial(local, peer [4]byte) (socket, error) {
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return 0, fmt.Errorf("open a socket: %w", err)
	}
	err = errors.Join(
		enlarge(fd, unix.SO_RCVBUFFORCE, unix.SO_RCVBUF, receiveBuffer),
		enlarge(fd, unix.SO_SNDBUFFORCE, unix.SO_SNDBUF, sendBuffer),
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_TIMESTAMPNS, 1),
		unix.Bind(fd, &unix.SockaddrInet4{Addr: local, Port: udpPort}),
		unix.Connect(fd, &unix.SockaddrInet4{Addr: peer, Port: udpPort}),
	)
	if err != nil {
		return 0, errors.Join(fmt.Errorf("connect %v to %v: %w", local, peer, err), unix.Close(fd))
	}
	return socket(fd), nil
}

// enlarge grows a socket buffer. Without root the host's maximum applies; what a
// small buffer then drops is counted.
func enlarge(fd, forced, limited, size int) error {
	if unix.SetsockoptInt(fd, unix.SOL_SOCKET, forced, size) == nil {
		return nil
	}
	return unix.SetsockoptInt(fd, unix.SOL_SOCKET, limited, size)
}

// drops returns the number of frames that arrived and found no room.
func (s socket) drops() (uint32, error) {
	var info [unix.SK_MEMINFO_VARS]uint32
	size := uint32(unsafe.Sizeof(info))
	_, _, errno := unix.Syscall6(unix.SYS_GETSOCKOPT, uintptr(s), unix.SOL_SOCKET, unix.SO_MEMINFO,
		uintptr(unsafe.Pointer(&info)), uintptr(unsafe.Pointer(&size)), 0)
	if errno != 0 {
		return 0, fmt.Errorf("read a socket's drop count: %w", errno)
	}
	return info[unix.SK_MEMINFO_DROPS], nil
}

// message is the kernel's struct mmsghdr.
type message struct {
	header unix.Msghdr
	size   uint32
}

// batch is the arguments of one recvmmsg or sendmmsg.
type batch struct {
	messages [batchSize]message
	buffers  [batchSize]unix.Iovec
}

func (b *batch) set(i int, buffer []byte) {
	b.buffers[i].Base = &buffer[0]
	b.buffers[i].SetLen(len(buffer))
	b.messages[i].header.Iov = &b.buffers[i]
	b.messages[i].header.SetIovlen(1)
}

func (b *batch) call(trap uintptr, s socket, first, count int) (int, unix.Errno) {
	n, _, errno := unix.RawSyscall6(trap, uintptr(s), uintptr(unsafe.Pointer(&b.messages[first])), uintptr(count), 0, 0, 0)
	if errno != 0 {
		return 0, errno
	}
	return int(n), 0
}

// send writes frames, and returns how many of them the socket refused.
func (b *batch) send(s socket, frames [][]byte) (refused int) {
	for len(frames) > 0 {
		count := min(len(frames), batchSize)
		for i, frame := range frames[:count] {
			b.set(i, frame)
		}
		sent, errno := b.call(unix.SYS_SENDMMSG, s, 0, count)
		if errno != 0 {
			sent = 1
			refused++
		}
		frames = frames[sent:]
	}
	return refused
}
