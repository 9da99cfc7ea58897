package node

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/catalog"
	"github.com/cachenet/cachenet/node/ndn"
)

const journalChunk = 100

func askFor(object uint64) (ndn.Name, ndn.Frame) {
	name := ndn.Chunk{Object: object}.AppendName(nil)
	return name, ndn.Frame{Trip: ndn.Trip{Hops: 1}, Packet: (&ndn.Interest{Name: name, Nonce: []byte("abcd")}).Append(nil)}
}

// record has a simulated router with room for two chunks fetch the objects 1, 2 and 3.
func record(t *testing.T) ([]byte, tally.State) {
	s := Simulated{newRig(t, routerConfig("lce", 2)).Node}
	s.Bypass(func(int, int, bool) *simframe.Frame { return nil }, journalChunk)
	s.Journal(nil)
	if err := s.Begin(Phase{Span: time.Second}, 0); err != nil {
		t.Fatal(err)
	}
	for object := range uint64(3) {
		name, interest := askFor(object + 1)
		var p simframe.Frame
		p.Set(&interest)
		s.Accept(time.Duration(object)*ms, 1, &p)
		p.Set(&ndn.Frame{Trip: ndn.Trip{Hops: 1, Source: ndn.Origin, Path: 1, Below: 1}, Packet: name})
		s.Accept(time.Duration(object)*ms, 0, &p)
	}
	return s.Journal(nil), s.State()
}

func TestAReplayLeavesWholeChunksAndSendsNothing(t *testing.T) {
	entries, state := record(t)
	b := newRig(t, routerConfig("lce", 2))
	if err := b.replay(entries); err != nil {
		t.Fatal(err)
	}
	if err := b.takeOver(state, journalChunk); err != nil || len(b.sent) > 0 {
		t.Fatal(err, b.sent)
	}
	name, interest := askFor(3)
	want := (&catalog.Encoder{ChunkSize: journalChunk}).Packet(name, new(ndn.Digest))
	if got := b.one(b.give(5*ms, 2, interest), 2); !bytes.Equal(got.Packet, want) {
		t.Errorf("served %x, want %x", got.Packet, want)
	}
	name, interest = askFor(1)
	b.one(b.give(6*ms, 2, interest), 0)
	if sent := b.give(7*ms, 0, ndn.Frame{Packet: name}); len(sent) > 0 || b.Tally().Malformed != 1 {
		t.Errorf("a stub on the wire was taken for Data: %v", sent)
	}
}

func TestAReplayThatEndsElsewhereIsRefused(t *testing.T) {
	entries, state := record(t)
	b := newRig(t, routerConfig("lce", 3))
	if err := b.replay(entries); err != nil {
		t.Fatal(err)
	}
	if err := b.takeOver(state, journalChunk); err == nil || !strings.Contains(err.Error(), "digest") {
		t.Error(err)
	}
	if err := newRig(t, routerConfig("lce", 2)).replay(entries[:len(entries)-1]); err == nil {
		t.Error("a journal that is cut short was replayed")
	}
}
