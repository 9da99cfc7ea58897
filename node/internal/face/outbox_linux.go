package face

import (
	"time"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node/ndn"
)

// outbox holds frames until they are due, and sends them in a batch for each face.
type outbox struct {
	batch
	delayed eventq.Queue[departure]
	ready   []*face // those with frames to send now
	spare   [][]byte
}

type departure struct {
	face  *face
	frame []byte
}

// delay holds a copy of a frame until it is due.
func (o *outbox) delay(f *face, due time.Duration, frame []byte) {
	var buffer []byte
	if n := len(o.spare); n > 0 {
		buffer, o.spare = o.spare[n-1], o.spare[:n-1]
	}
	f.set.held++
	o.delayed.Push(due, departure{f, append(buffer[:0], frame...)})
}

// release sends the frames that are due.
func (o *outbox) release() {
	if o.delayed.Len() == 0 {
		return
	}
	for now := clock.Now(); o.delayed.Next() <= now; {
		due, d := o.delayed.Pop()
		d.face.set.held--
		o.post(d.face, d.frame, due)
	}
	o.flush()
}

func (o *outbox) post(f *face, frame []byte, due time.Duration) {
	if len(f.outbox) == 0 {
		o.ready = append(o.ready, f)
	}
	f.outbox, f.due = append(f.outbox, frame), append(f.due, due)
}

// flush reads the clock for each face, since sending to those before it has taken time.
func (o *outbox) flush() {
	for _, f := range o.ready {
		now := clock.Now()
		for i, frame := range f.outbox {
			ndn.SetLag(frame, now-f.due[i])
		}
		refused := o.send(f.socket, f.outbox)
		f.refused += int64(refused)
		f.set.sent += int64(len(f.outbox) - refused)
		o.spare = append(o.spare, f.outbox...)
		f.outbox, f.due = f.outbox[:0], f.due[:0]
	}
	o.ready = o.ready[:0]
}
