package apps

import (
	"bufio"
	"bytes"
	"os"
	"slices"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/unixsock"
	"github.com/cachenet/cachenet/node/ndn"
)

// backlog is how many packets may wait for an application that is slow to read.
const backlog = 1024

// Handler is the node behind the socket. Applications are numbered from 0.
type Handler interface {
	AppCame(app int)
	FromApp(app int, packet []byte)
	AppGone(app int)
}

// Socket accepts applications. Its methods need the lock that Listen was given,
// which is also held around every call of the Handler.
type Socket struct {
	// Descriptor leads to the socket by unixsock.Path.
	Descriptor int

	lock    sync.Locker
	handler Handler
	outbox  []chan []byte // by application; nil for a free place
}

// Listen opens the socket for up to so many applications at once.
func Listen(most int, lock sync.Locker, h Handler) (*Socket, error) {
	listener, descriptor, err := unixsock.Listen()
	if err != nil {
		return nil, err
	}
	s := &Socket{Descriptor: descriptor, lock: lock, handler: h, outbox: make([]chan []byte, most)}
	raw, err := listener.SyscallConn()
	if err != nil {
		return nil, err
	}
	go func() {
		_ = raw.Read(func(fd uintptr) bool { // it waits for good: the listener is never closed
			for {
				conn, _, err := unix.Accept4(int(fd), unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC)
				if err != nil {
					return false
				}
				go s.serve(os.NewFile(uintptr(conn), "application"))
			}
		})
	}()
	return s, nil
}

// serve reads an application's packets until it hangs up, or sends what is none.
func (s *Socket) serve(conn *os.File) {
	defer func() { _ = conn.Close() }()
	outbox := make(chan []byte, backlog)
	s.lock.Lock()
	app := slices.Index(s.outbox, nil)
	if app >= 0 {
		s.outbox[app] = outbox
		s.handler.AppCame(app)
	}
	s.lock.Unlock()
	if app < 0 {
		return
	}
	go func() {
		for packet := range outbox {
			_, _ = conn.Write(packet) // the reader sees a broken connection too
		}
	}()

	packets := bufio.NewScanner(conn)
	packets.Buffer(nil, 2*ndn.MaxPacket)
	for packets.Split(ndn.SplitStream); packets.Scan() && len(packets.Bytes()) <= ndn.MaxPacket; {
		s.lock.Lock()
		s.handler.FromApp(app, packets.Bytes())
		s.lock.Unlock()
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	s.outbox[app] = nil
	close(outbox)
	s.handler.AppGone(app)
}

// Send passes a packet to an application, unless that has gone or is far behind.
func (s *Socket) Send(app int, packet []byte) {
	select {
	case s.outbox[app] <- bytes.Clone(packet):
	default:
	}
}
