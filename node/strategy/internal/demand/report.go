package demand

import (
	"encoding/binary"
	"math"

	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/store"
)

const (
	tag      = 'r'
	wantSize = 20 // a chunk and its count
)

func (d *Estimator) schedule(e *entry) {
	if !e.due {
		e.due, d.due = true, append(d.due, e.key)
	}
}

// Repeat has the next report tell all of the router's own counts.
func (d *Estimator) Repeat() {
	for i := range d.entries {
		if e := &d.entries[i]; e.own > 0 {
			d.schedule(e)
		}
	}
}

// Report sends the counts that are due, in messages of at most the given size.
// Call it before each Decay, which may forget chunks.
func (d *Estimator) Report(size int, send func(body []byte)) {
	body := []byte{tag}
	for _, key := range d.due {
		if len(body)+wantSize > size {
			send(body)
			body = body[:1]
		}
		e := &d.entries[d.index[key]]
		e.due, e.reported = false, e.own
		body = binary.BigEndian.AppendUint64(body, e.chunk.Object)
		body = binary.BigEndian.AppendUint32(body, uint32(e.chunk.Producer))
		body = binary.BigEndian.AppendUint32(body, uint32(e.chunk.Segment))
		body = binary.BigEndian.AppendUint32(body, math.Float32bits(float32(e.own/d.unit)))
	}
	if d.due = d.due[:0]; len(body) > 1 {
		send(body)
	}
}

// Hear takes another router's message, if it is part of a report, and keeps the counts
// of the producers that matter. It reports whether there was room for them all.
func (d *Estimator) Hear(from int, body []byte, matters func(producer int) bool) (room bool) {
	if len(body) == 0 || body[0] != tag {
		return true
	}
	room = true
	for body = body[1:]; len(body) >= wantSize; body = body[wantSize:] {
		chunk := ndn.Chunk{Object: binary.BigEndian.Uint64(body), Producer: int(binary.BigEndian.Uint32(body[8:])), Segment: int(binary.BigEndian.Uint32(body[12:]))}
		if !matters(chunk.Producer) {
			continue
		}
		d.name = chunk.AppendName(d.name[:0])
		if e := d.open(store.Key(d.name.Hash()), chunk); e != nil {
			d.set(e, from, d.unit*float64(math.Float32frombits(binary.BigEndian.Uint32(body[16:]))))
		} else {
			room = false
		}
	}
	return room
}
