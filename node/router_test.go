package node

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
)

func TestAMissIsForwardedAndTheNextRequestHits(t *testing.T) {
	b := newRig(t, routerConfig("lce", 10))
	if up := b.one(b.give(0, 1, interest(7, 1, 1)), 0); up.Trip != (ndn.Trip{Hops: 2, Room: 10}) {
		t.Errorf("forwarded with %+v", up.Trip)
	}
	if down := b.one(b.give(ms, 0, data(7)), 1); down.Trip != (ndn.Trip{Hops: 4, Source: ndn.Origin, Path: 3, Below: 4}) {
		t.Errorf("delivered with %+v", down.Trip)
	}
	again := interest(7, 2, 3)
	again.Token = []byte("token")
	hit := b.one(b.give(2*ms, 2, again), 2)
	if hit.Trip != (ndn.Trip{Hops: 1, Source: ndn.Cache, Path: 2, Below: 1}) || string(hit.Token) != "token" || !bytes.Equal(hit.Packet, data(7).Packet) {
		t.Errorf("served %+v", hit)
	}
	if c := b.Tally().Router; c.Lookups != 2 || c.Hits != 1 || c.Writes != 1 || b.Busy() {
		t.Errorf("counted %+v", c)
	}
}

func TestARequestThatJoinsIsPlacedAsIfServedHere(t *testing.T) {
	b := newRig(t, routerConfig("none", 0))
	b.one(b.give(0, 1, interest(7, 1, 1)), 0)
	joiner := interest(7, 2, 5)
	joiner.Note = ndn.Note{Pick: 2}
	b.none(b.give(ms, 2, joiner))

	answer := data(7)
	answer.Note = ndn.Note{Pick: 9}
	out := b.give(2*ms, 0, answer)
	if len(out) != 2 || out[0].face != 1 || out[0].Trip.Source != ndn.Origin || out[0].Note.Pick != 9 {
		t.Fatalf("sent %+v", out)
	}
	if want := (ndn.Trip{Hops: 4, Source: ndn.Aggregated, Path: 4, Below: 1}); out[1].face != 2 || out[1].Trip != want || out[1].Note.Pick != 2 {
		t.Errorf("the joiner got %+v", out[1])
	}
}

func TestEachTokenOnAFaceGetsItsOwnAnswer(t *testing.T) {
	b := newRig(t, routerConfig("lce", 1))
	for n, token := range []string{"a", "b"} {
		f := interest(7, uint32(n), 1)
		f.Token = []byte(token)
		b.give(0, 1, f)
	}
	if out := b.give(ms, 0, data(7)); len(out) != 2 || string(out[0].Token) != "a" || string(out[1].Token) != "b" {
		t.Errorf("sent %+v", out)
	}
}

func TestARetransmissionIsForwardedAfterTheSuppressionInterval(t *testing.T) {
	b := newRig(t, routerConfig("lce", 1))
	b.one(b.give(0, 1, interest(7, 1, 1)), 0)
	b.none(b.give(24*ms, 1, interest(7, 2, 1)))
	if up := b.one(b.give(25*ms, 1, interest(7, 3, 1)), 0); nonceOf(t, up) != 3 {
		t.Errorf("forwarded nonce %d", nonceOf(t, up))
	}
	b.one(b.give(124*ms, 0, data(7)), 1)
	if lookups := b.Tally().Router.Lookups; lookups != 1 {
		t.Errorf("one request made %d look-ups", lookups)
	}
}

func TestANewcomerRevivesAnEntryWhoseInterestWasLost(t *testing.T) {
	b := newRig(t, routerConfig("lce", 1))
	b.one(b.give(0, 1, interest(7, 1, 1)), 0)
	b.none(b.give(49*ms, 2, interest(7, 2, 1)))
	b.one(b.give(50*ms, 3, interest(7, 3, 1)), 0)
}

func TestLoopsAndDeadEndsAreNacked(t *testing.T) {
	b := newRig(t, routerConfig("lce", 1))
	b.give(0, 1, interest(7, 1, 1))
	if f := b.one(b.give(0, 2, interest(7, 1, 4)), 2); f.Nack != ndn.NackDuplicate {
		t.Errorf("a loop got %+v", f)
	}
	for why, i := range map[string]ndn.Interest{
		"unknown producer": {Name: ndn.Chunk{Producer: 1}.AppendName(nil)},
		"foreign name":     {Name: ndn.Name{8, 1, 'a'}},
	} {
		i.Nonce = make([]byte, 4)
		if f := b.one(b.give(0, 1, ndn.Frame{Packet: i.Append(nil)}), 1); f.Nack != ndn.NackNoRoute {
			t.Errorf("%s: got %+v", why, f)
		}
	}
}

func TestANackReachesEveryRequesterWithItsOwnNonce(t *testing.T) {
	b := newRig(t, routerConfig("lce", 1))
	nack := b.one(b.give(0, 1, interest(7, 11, 1)), 0)
	b.give(0, 2, interest(7, 22, 1))
	nack.Nack = ndn.NackNoRoute
	b.none(b.give(0, 3, nack))
	out := b.give(0, 0, nack)
	if len(out) != 2 || nonceOf(t, out[0].Frame) != 11 || nonceOf(t, out[1].Frame) != 22 || out[1].Nack != ndn.NackNoRoute || b.Busy() {
		t.Errorf("sent %+v", out)
	}
}

func TestMalformedAndUnsolicitedPacketsAreCountedAndDropped(t *testing.T) {
	b := newRig(t, routerConfig("lce", 1))
	broken := ndn.Interest{Name: ndn.Name{8, 5, 'a'}, Nonce: make([]byte, 4)}
	for _, wire := range [][]byte{nil, {100, 9, 1}, {5, 0}, {6, 1, 7}, broken.Append(nil), data(7).Packet} {
		b.Receive(0, 0, 1, wire)
	}
	b.none(b.sent)
	if c := b.Tally(); c.Malformed != 5 || c.Router.Unsolicited != 1 || len(c.Router.Cached) != 0 || c.Faces[1].Received != 6 {
		t.Errorf("counted %+v, %+v", c, c.Router)
	}
}

// The model is a table of who waits for each object, and until when.
func TestThePITAgreesWithANaiveModel(t *testing.T) {
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 0))
		b := newRig(t, routerConfig("none", 0))
		waiting, until, forwarded := map[uint64][]int{}, map[uint64]time.Duration{}, map[uint64]time.Duration{}
		var now time.Duration
		for nonce := range uint32(500) {
			now += time.Duration(rng.IntN(20)) * ms
			b.none(b.advance(now))
			for object, end := range until {
				if end <= now {
					delete(waiting, object)
					delete(until, object)
				}
			}
			if b.Busy() != (len(until) > 0) {
				t.Fatalf("seed %d: busy is %v with %v pending", seed, b.Busy(), until)
			}
			object, face := rng.Uint64N(6), rng.IntN(4)
			if face == 0 {
				var got []int
				for _, s := range b.give(now, 0, data(object)) {
					got = append(got, s.face)
				}
				if !slices.Equal(got, waiting[object]) {
					t.Fatalf("seed %d: Data went to %v, want %v", seed, got, waiting[object])
				}
				delete(waiting, object)
				delete(until, object)
				continue
			}
			lifetime := time.Duration(1+rng.IntN(300)) * ms
			i := ndn.Interest{Name: ndn.Chunk{Object: object}.AppendName(nil), Nonce: []byte{0, 0, byte(nonce >> 8), byte(nonce)}, Lifetime: lifetime}
			out := b.give(now, face, ndn.Frame{Packet: i.Append(nil)})
			if !slices.Contains(waiting[object], face) {
				if due := len(waiting[object]) == 0 || now-forwarded[object] >= lifetime/2; due != (len(out) == 1) {
					t.Fatalf("seed %d: forwarding is due: %v, and %d frames were sent", seed, due, len(out))
				}
				waiting[object] = append(waiting[object], face)
			}
			if len(out) > 0 {
				forwarded[object] = now
			}
			until[object] = max(until[object], now+lifetime)
		}
	}
}

func TestSteadyForwardingAllocatesNothing(t *testing.T) {
	c := routerConfig("lce", 10)
	n, err := New(&c, func(int, []byte) {})
	if err != nil {
		t.Fatal(err)
	}
	var frames [][2][]byte
	for object := range uint64(100) {
		i, d := interest(100+object, 1, 1), data(100+object)
		frames = append(frames, [2][]byte{i.Append(nil), d.Append(nil)})
	}
	allocations := testing.AllocsPerRun(20, func() {
		for _, pair := range frames {
			n.Receive(0, 0, 1, pair[0])
			n.Receive(0, 0, 0, pair[1])
		}
	})
	if writes := n.Tally().Router.Writes; allocations != 0 || writes != 2100 {
		t.Errorf("%v allocations, %d writes", allocations, writes)
	}
}

// FuzzReceive checks that no frame makes a router panic, or send one that is malformed.
func FuzzReceive(f *testing.F) {
	i, d := interest(7, 1, 1), data(7)
	f.Add(i.Append(nil), d.Append(nil))
	f.Add(i.Packet, d.Packet)
	f.Fuzz(func(t *testing.T, first, second []byte) {
		b := newRig(t, routerConfig("random-choice", 1))
		for face, wire := range [][]byte{second, first, second, first} {
			b.Receive(0, 0, face, slices.Clone(wire))
		}
	})
}
