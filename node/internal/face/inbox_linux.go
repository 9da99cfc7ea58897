package face

import (
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/node/ndn"
)

// frameRoom holds the largest frame, in whole pages.
const frameRoom = (ndn.MaxPacket + 256 + 4095) &^ 4095

// inbox is a batch with room to receive frames, from any faces, and their times.
type inbox struct {
	batch
	stamps [batchSize]struct {
		header unix.Cmsghdr
		time   unix.Timespec
	}
	frames   []byte
	arrivals []arrival
}

type arrival struct {
	// In Unix nanoseconds: the kernel's timestamp, and that less the frame's lag.
	at, ideal int64
	order     int64 // ideal, unless that would overtake a frame of its link
	face      int
	frame     []byte
}

// newInbox maps its room outside the heap, where only the pages that frames reach
// count, and do not put off garbage collection.
func newInbox() (*inbox, error) {
	frames, err := unix.Mmap(-1, 0, batchSize*frameRoom, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, fmt.Errorf("make room for frames: %w", err)
	}
	in := &inbox{frames: frames}
	for i := range batchSize {
		in.set(i, frames[i*frameRoom:][:frameRoom])
		in.messages[i].header.Control = (*byte)(unsafe.Pointer(&in.stamps[i]))
		in.messages[i].header.SetControllen(int(unsafe.Sizeof(in.stamps[i])))
	}
	return in, nil
}

// receive adds at most so many frames of a face to the arrivals, and says how many.
func (in *inbox) receive(s socket, face, most int) (int, error) {
	first := len(in.arrivals)
	n, errno := in.call(unix.SYS_RECVMMSG, s, first, most)
	// A refusal reports an earlier frame that found the far end's program gone.
	if errno != 0 && errno != unix.EAGAIN && errno != unix.ECONNREFUSED {
		return 0, fmt.Errorf("receive: %w", errno)
	}
	var latest int64
	for i := first; i < first+n; i++ {
		at, frame := in.stamps[i].time.Nano(), in.frames[i*frameRoom:][:in.messages[i].size]
		ideal := at - int64(ndn.Lag(frame))
		latest = max(latest, ideal)
		in.arrivals = append(in.arrivals, arrival{at, ideal, latest, face, frame})
	}
	return n, nil
}

// inOrder returns the arrivals as they would have come on an infinitely fast host.
func (in *inbox) inOrder() []arrival {
	slices.SortStableFunc(in.arrivals, func(a, b arrival) int { return cmp.Compare(a.order, b.order) })
	return in.arrivals
}
