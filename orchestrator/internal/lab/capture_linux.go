package lab

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"os"
	"regexp"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/disk"
)

const snapLength = 1 << 16

var unsafeInName = regexp.MustCompile(`^[.-]|[^\pL\pN._-]`)

// capture writes both directions of a link, as its first node sees them, to A-B.pcap.
func (l *lab) capture(index int, fail context.CancelCauseFunc) error {
	link := l.Links[index]
	path := unsafeInName.ReplaceAllString(l.id(link.Nodes[0])+"-"+l.id(link.Nodes[1]), "_") + ".pcap"
	device, _ := l.live.Address(link.Nodes[0], link.Faces[0])
	var tap *os.File
	if err := l.live.Enter(link.Nodes[0], func() (err error) { tap, err = openTap(device); return err }); err != nil {
		return fmt.Errorf("capture to %s: %w", path, err)
	}
	file, err := disk.Create(path)
	if err != nil {
		return errors.Join(UsageError{fmt.Errorf("%w; captures are never overwritten", err)}, tap.Close())
	}
	fmt.Fprintln(os.Stderr, "capturing to", path)
	// The deadline leaves time to read what the kernel still holds.
	context.AfterFunc(l.life, func() { _ = tap.SetReadDeadline(time.Now().Add(100 * time.Millisecond)) })
	l.jobs.Go(func() {
		err := record(tap, file)
		if stats, err := unix.GetsockoptTpacketStats(int(tap.Fd()), unix.SOL_PACKET, unix.PACKET_STATISTICS); err == nil && stats.Drops > 0 {
			fmt.Fprintf(os.Stderr, "%s lacks %d packets that came too fast\n", path, stats.Drops)
		}
		if err = errors.Join(err, tap.Close(), file.Close()); err != nil {
			fail(fmt.Errorf("capture to %s: %w", path, err))
		}
	})
	return nil
}

func openTap(device string) (*os.File, error) {
	found, err := net.InterfaceByName(device)
	if err != nil {
		return nil, err
	}
	fd, err := unix.Socket(unix.AF_PACKET, unix.SOCK_RAW|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	tap := os.NewFile(uintptr(fd), device)
	everything := binary.NativeEndian.Uint16(binary.BigEndian.AppendUint16(nil, unix.ETH_P_ALL))
	err = errors.Join(
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, 8<<20),
		unix.Bind(fd, &unix.SockaddrLinklayer{Protocol: everything, Ifindex: found.Index}),
	)
	if err != nil {
		return nil, errors.Join(err, tap.Close())
	}
	return tap, nil
}

// record writes the pcap format, a packet at a time, so that the file is whole
// whenever the lab ends.
func record(tap, file *os.File) error {
	const magic, version, ethernet, headSize = 0xa1b2c3d4, 4<<16 | 2, 1, 16
	if err := binary.Write(file, binary.LittleEndian, [...]uint32{magic, version, 0, 0, snapLength, ethernet}); err != nil {
		return err
	}
	for buffer := make([]byte, headSize+snapLength); ; {
		size, err := tap.Read(buffer[headSize:])
		switch {
		case errors.Is(err, os.ErrDeadlineExceeded):
			return nil
		case errors.Is(err, unix.ENETDOWN):
			continue
		case err != nil:
			return err
		}
		now := time.Now()
		for i, n := range [...]int{int(now.Unix()), now.Nanosecond() / 1000, size, size} {
			binary.LittleEndian.PutUint32(buffer[4*i:], uint32(n))
		}
		if _, err := file.Write(buffer[:headSize+size]); err != nil {
			return err
		}
	}
}
