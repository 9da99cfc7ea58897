package node

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/catalog"
	"github.com/cachenet/cachenet/node/ndn"
)

// A router's state follows from its configuration and its input alone. So a simulated
// router keeps a journal of its input, and an emulated one that replays the journal comes
// to the very same state, whatever its policies are.
//
// An entry is its kind, its time less that of the entry before, and then what the kind
// needs. Numbers are LEB128.
const (
	beginEntry = iota // the phase's From, Span and Interval
	endEntry
	tickEntry
	tallyEntry // it calls a hook of the strategy
	reportEntry
	placeEntry // the number of chunks, and the object and segment of each
	frameEntry // plus the face; then two bytes of length, and the frame
)

type journal struct {
	entries []byte
	last    time.Duration
}

// add starts an entry. A nil journal records nothing.
func (j *journal) add(kind int, now time.Duration, numbers ...time.Duration) {
	if j == nil {
		return
	}
	j.entries = binary.AppendUvarint(binary.AppendUvarint(j.entries, uint64(kind)), uint64(now-j.last))
	j.addNumbers(numbers...)
	j.last = now
}

func (j *journal) addNumbers(numbers ...time.Duration) {
	if j == nil {
		return
	}
	for _, n := range numbers {
		j.entries = binary.AppendUvarint(j.entries, uint64(n))
	}
}

func (j *journal) addFrame(now time.Duration, face int, p *simframe.Frame) {
	j.add(frameEntry+face, now)
	start := len(j.entries) + 2
	if j.entries = append(j.entries, 0, 0); p.Encoded {
		j.entries = append(j.entries, p.Packet...)
	} else {
		j.entries = p.Append(j.entries)
	}
	binary.BigEndian.PutUint16(j.entries[start-2:], uint16(len(j.entries)-start))
}

// replayReader takes numbers and frames off the front of a journal.
type replayReader struct {
	rest   []byte
	broken bool
}

func (r *replayReader) number() time.Duration {
	n, size := binary.Uvarint(r.rest)
	r.rest, r.broken = r.rest[max(size, 0):], r.broken || size <= 0
	return time.Duration(n)
}

func (r *replayReader) chunks() (chunks []tally.Chunk) {
	for left := r.number(); left > 0 && !r.broken; left-- {
		chunks = append(chunks, tally.Chunk{Object: uint64(r.number()), Segment: int(r.number())})
	}
	return chunks
}

func (r *replayReader) frame() (frame []byte) {
	if len(r.rest) < 2 || len(r.rest) < 2+int(binary.BigEndian.Uint16(r.rest)) {
		r.broken = true
		return nil
	}
	end := 2 + int(binary.BigEndian.Uint16(r.rest))
	frame, r.rest = r.rest[2:end], r.rest[end:]
	return frame
}

// replay gives a router the next entries of a journal, and sends nothing.
func (n *Node) replay(entries []byte) (err error) {
	n.ports.Mute(true)
	r, now := replayReader{rest: entries}, time.Duration(0)
	for len(r.rest) > 0 && !r.broken && err == nil {
		kind := int(r.number())
		switch now += r.number(); {
		case n.router == nil || kind < 0 || kind-frameEntry >= len(n.ports.Faces):
			r.broken = true
		case kind == beginEntry:
			err = n.Begin(Phase{From: r.number(), Span: r.number(), Interval: r.number()}, now)
		case kind == endEntry:
			n.End(now)
		case kind == tickEntry:
			n.Tick(now)
		case kind == tallyEntry:
			n.Tally()
		case kind == reportEntry:
			n.report()
		case kind == placeEntry:
			n.place(r.chunks())
		default:
			n.Receive(now, 0, kind-frameEntry, r.frame())
		}
	}
	if r.broken {
		return errors.New("the warm-up's journal is damaged")
	}
	return err
}

// state sums up where a node has come to.
func (n *Node) state() (s tally.State) {
	if n.consumer != nil {
		s.Downloads = n.consumer.Downloads()
	}
	if n.router == nil {
		return s
	}
	mix := func(numbers ...int64) {
		for _, number := range numbers {
			s.Digest = seed.Mix(s.Digest ^ uint64(number))
		}
	}
	for item := range n.router.Residents() {
		mix(int64(item.Key), int64(item.Cost), int64(item.FreshUntil))
	}
	t := n.router.Tally()
	mix(t.Lookups, t.Hits, t.Writes, t.Evictions, int64(t.TableEntries), int64(t.TableBytes))
	for _, f := range n.ports.Faces {
		mix(f.Interests, f.Data, f.Nacks, f.Control, f.NoteBytes)
	}
	return s
}

// takeOver ends a replay, and checks that it has led to the simulated node's state.
func (n *Node) takeOver(want tally.State, chunkSize int) error {
	n.ports.Mute(false)
	if n.consumer != nil {
		n.consumer.Skip(want.Downloads)
	}
	if got := n.state(); got != want {
		return fmt.Errorf("after the simulated warm-up its cache has the digest %016x, and the simulator's %016x: "+
			"cachenet-node is of another build, or a policy is not deterministic; workload.warmup_on: backend needs neither", got.Digest, want.Digest)
	}
	if n.router == nil {
		return nil
	}
	chunks := catalog.Encoder{ChunkSize: chunkSize}
	for item := range n.router.Residents() {
		if catalog.IsStub(item.Wire) {
			both := slices.Concat(item.Name, chunks.Packet(item.Name, new(ndn.Digest)))
			item.Name, item.Wire = both[:len(item.Name)], both[len(item.Name):]
		}
	}
	return nil
}
