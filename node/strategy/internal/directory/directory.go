// Package directory is a router's knowledge of which routers near it hold which
// chunks, and the messages that keep it up to date.
//
// Messages tell of changes. A router's first one says that it has just started: the
// others then forget what it held before, and tell it all that they hold. A lost message
// leaves a copy unknown, or a stale entry that the first wasted request removes.
package directory

import (
	"cmp"
	"encoding/binary"
	"iter"
	"math"
	"slices"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"github.com/cachenet/cachenet/node/store"
)

// The first byte of a directory's message. The sender's rank follows.
const (
	changesTag = 'd'
	startTag   = 's'
)

const (
	headSize   = 3
	changeSize = 9 // a key, and whether it is held
)

// Holder is a router that has a copy.
type Holder struct {
	ID, Hops int
	Face     int // the way to it
	Rank     int // as it announced
}

// Directory is what one router knows, and what it has yet to tell.
type Directory struct {
	// Changed, unless nil, is told of each chunk whose holders have changed.
	Changed func(store.Key)

	holders *simplelru.LRU[store.Key, []Holder]
	rank    uint16

	changed []store.Key
	held    map[store.Key]bool // the changes that still stand
	started bool               // it has sent its first message
	asked   bool               // another router has started since the last Flush
}

// New returns a directory that knows of at most so many chunks, which is at least 1.
// Its messages carry a rank, whose meaning is the strategy's.
func New(entries, rank int) *Directory {
	d := &Directory{held: map[store.Key]bool{}, rank: uint16(min(rank, math.MaxUint16))}
	d.holders, _ = simplelru.NewLRU(entries, func(key store.Key, _ []Holder) { d.notify(key) }) // only a size below 1 is refused
	return d
}

func (d *Directory) notify(key store.Key) {
	if d.Changed != nil {
		d.Changed(key)
	}
}

// Announce notes for the next Flush that this router holds a chunk, or no longer
// does. A change and its reverse cancel out.
func (d *Directory) Announce(key store.Key, held bool) {
	switch was, waiting := d.held[key]; {
	case !waiting:
		d.changed, d.held[key] = append(d.changed, key), held
	case was != held:
		delete(d.held, key)
	}
}

// Flush sends what was announced and, if another router has started, all the residents,
// in messages of at most the given size.
func (d *Directory) Flush(residents iter.Seq[*store.Item], size int, send func(body []byte)) {
	body := binary.BigEndian.AppendUint16([]byte{changesTag}, d.rank)
	if !d.started {
		body[0], d.started = startTag, true
	}
	add := func(key store.Key, held bool) {
		if len(body)+changeSize > size {
			send(body)
			body, body[0] = body[:headSize], changesTag
		}
		if body = append(binary.BigEndian.AppendUint64(body, uint64(key)), 0); held {
			body[len(body)-1] = 1
		}
	}
	for _, key := range d.changed {
		if held, stands := d.held[key]; stands && (!held || !d.asked) {
			add(key, held)
		}
		delete(d.held, key)
	}
	if d.asked {
		for item := range residents {
			add(item.Key, true)
		}
	}
	if d.changed, d.asked = d.changed[:0], false; len(body) > headSize || body[0] == startTag {
		send(body)
	}
}

// Starts reports whether a message is the first that its sender's directory has sent.
func Starts(body []byte) bool { return len(body) >= headSize && body[0] == startTag }

// Hear takes another router's message, if it is a directory's.
func (d *Directory) Hear(from Holder, body []byte) {
	sender := func(h Holder) bool { return h.ID == from.ID }
	if Starts(body) {
		d.asked = true
		for _, key := range d.holders.Keys() {
			d.Forget(key, sender)
		}
	} else if len(body) < headSize || body[0] != changesTag {
		return
	}
	from.Rank = int(binary.BigEndian.Uint16(body[1:]))
	for body = body[headSize:]; len(body) >= changeSize; body = body[changeSize:] {
		if key := store.Key(binary.BigEndian.Uint64(body)); body[changeSize-1] == 0 {
			d.Forget(key, sender)
		} else {
			d.add(key, from)
		}
	}
}

func (d *Directory) add(key store.Key, h Holder) {
	holders := d.Holders(key)
	if i, known := slices.BinarySearchFunc(holders, h, func(a, b Holder) int { return cmp.Or(a.Hops-b.Hops, a.ID-b.ID) }); !known {
		d.holders.Add(key, slices.Insert(holders, i, h))
		d.notify(key)
	}
}

// Holders returns the routers that are thought to hold a chunk, nearest first.
func (d *Directory) Holders(key store.Key) []Holder {
	holders, _ := d.holders.Peek(key)
	return holders
}

// Forget removes some of a chunk's holders.
func (d *Directory) Forget(key store.Key, which func(Holder) bool) {
	before := d.Holders(key)
	switch holders := slices.DeleteFunc(before, which); len(holders) {
	case len(before):
	case 0:
		d.holders.Remove(key)
	default:
		d.holders.Add(key, holders)
		d.notify(key)
	}
}

// Len returns the number of chunks that are known of.
func (d *Directory) Len() int { return d.holders.Len() }
