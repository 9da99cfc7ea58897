//go:build linux

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"runtime"
	"time"
	"unsafe"

	"github.com/vishvananda/netlink"
	"github.com/vishvananda/netns"
	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/topo"
)

// bareCrossing returns the microseconds of CPU in which one thread moves a packet over a
// veth of a network: it sends on a random link, polls, and reads, and parses nothing. It
// shares no code with the product, so that nothing that slows that can slow it too.
func bareCrossing(g *topo.Graph, packets int) (micros float64, err error) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		runtime.LockOSThread() // never unlocked, so the thread ends with its namespace
		var n bareNetwork
		defer n.close()
		if err = n.build(g); err == nil {
			micros, err = n.move(packets)
		}
	}()
	<-done
	return micros, errors.Join(err, awaitKernel())
}

type bareNetwork struct {
	epoll   int
	spaces  []netns.NsHandle
	sockets []int
}

func (n *bareNetwork) close() {
	for _, fd := range append(n.sockets, n.epoll) {
		_ = unix.Close(fd) // nothing that was written is wanted
	}
	for _, ns := range n.spaces {
		_ = ns.Close()
	}
}

func (n *bareNetwork) build(g *topo.Graph) (err error) {
	if n.epoll, err = unix.EpollCreate1(unix.EPOLL_CLOEXEC); err != nil {
		return err
	}
	for range g.Nodes {
		ns, err := netns.New()
		if err != nil {
			return err
		}
		n.spaces = append(n.spaces, ns)
	}
	for i, l := range g.Links {
		name := fmt.Sprint("v", i)
		err := errors.Join(netns.Set(n.spaces[l.A]), netlink.LinkAdd(&netlink.Veth{
			LinkAttrs: netlink.LinkAttrs{Name: name, HardwareAddr: bareHardware(2 * i), NumTxQueues: 1, NumRxQueues: 1},
			PeerName:  name, PeerHardwareAddr: bareHardware(2*i + 1), PeerNamespace: netlink.NsFd(n.spaces[l.B]),
		}))
		if err != nil {
			return err
		}
		if err := errors.Join(n.open(name, 2*i), netns.Set(n.spaces[l.B]), n.open(name, 2*i+1)); err != nil {
			return err
		}
	}
	return nil
}

func bareAddress(end int) [4]byte { return [4]byte{10, 1 + byte(end>>16), byte(end >> 8), byte(end)} }

func bareHardware(end int) net.HardwareAddr {
	return net.HardwareAddr{2, 0, 0, byte(end >> 16), byte(end >> 8), byte(end)}
}

// open raises one end of a link in the thread's namespace, and connects a socket to the other.
func (n *bareNetwork) open(name string, end int) error {
	const port = 6363
	device, err := netlink.LinkByName(name)
	if err != nil {
		return err
	}
	fd, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return err
	}
	n.sockets = append(n.sockets, fd)
	local, peer := bareAddress(end), bareAddress(end^1)
	return errors.Join(
		netlink.AddrAdd(device, &netlink.Addr{IPNet: &net.IPNet{IP: local[:], Mask: net.CIDRMask(31, 32)}}),
		netlink.LinkSetUp(device),
		netlink.NeighAdd(&netlink.Neigh{LinkIndex: device.Attrs().Index, State: netlink.NUD_PERMANENT, IP: peer[:], HardwareAddr: bareHardware(end ^ 1)}),
		unix.Bind(fd, &unix.SockaddrInet4{Addr: local, Port: port}),
		unix.Connect(fd, &unix.SockaddrInet4{Addr: peer, Port: port}),
		unix.EpollCtl(n.epoll, unix.EPOLL_CTL_ADD, fd, &unix.EpollEvent{Events: unix.EPOLLIN, Fd: int32(fd)}),
	)
}

// move sends packets of an Interest's size and of a chunk's in turn.
func (n *bareNetwork) move(packets int) (float64, error) {
	time.Sleep(3 * time.Second) // until the interfaces are up, and IPv6 has announced them
	var events [8]unix.EpollEvent
	var buffer [1500]byte
	rng, arrived := rand.New(rand.NewPCG(1, 1)), 0
	began := threadCPU()
	for i := range packets {
		_, _, _ = unix.RawSyscall6(unix.SYS_SENDTO, uintptr(n.sockets[rng.IntN(len(n.sockets))]), uintptr(unsafe.Pointer(&buffer)), uintptr(50+i%2*1050), 0, 0, 0)
		ready, _, errno := unix.RawSyscall6(unix.SYS_EPOLL_PWAIT, uintptr(n.epoll), uintptr(unsafe.Pointer(&events)), uintptr(len(events)), 0, 0, 0)
		if errno != 0 {
			return 0, errno
		}
		for _, event := range events[:ready] {
			if _, _, errno := unix.RawSyscall6(unix.SYS_RECVFROM, uintptr(event.Fd), uintptr(unsafe.Pointer(&buffer)), uintptr(len(buffer)), 0, 0, 0); errno == 0 {
				arrived++
			}
		}
	}
	if 100*arrived < 99*packets {
		return 0, fmt.Errorf("only %d of %d bare packets arrived", arrived, packets)
	}
	return (threadCPU() - began).Seconds() * 1e6 / float64(arrived), nil
}

func threadCPU() time.Duration {
	var used unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &used) // Linux has always had this clock
	return time.Duration(used.Nano())
}
