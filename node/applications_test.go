package node

import (
	"bytes"
	"encoding/hex"
	"slices"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
)

func nameOf(components ...string) (n ndn.Name) {
	for _, c := range components {
		n = append(append(n, 8, byte(len(c))), c...)
	}
	return n
}

// Faces 0 to 3 are links, and face 4 an application that has registered /a.
func routerWithApp(t *testing.T, strategy string) *rig {
	c := routerConfig(strategy, 10)
	c.Apps, c.MTU = 1, 1500
	b := newRig(t, c)
	command := ndn.Interest{Name: nameOf("localhost", "nfd", "rib", "register", "\x68\x05\x07\x03\x08\x01a"), Nonce: make([]byte, 4)}
	b.none(b.give(0, 1, ndn.Frame{Packet: command.Append(nil)}))
	var reply ndn.Data
	if err := reply.Decode(b.one(b.give(0, 4, ndn.Frame{Packet: command.Append(nil)}), 4).Packet); err != nil {
		t.Fatal(err)
	}
	// 200, "OK", and the name with its face, origin, cost and flags.
	if got := hex.EncodeToString(reply.Content); got != "651b"+"6601c8"+"67024f4b"+"6812"+"0703080161"+"69020104"+"6f0100"+"6a0100"+"6c0101" {
		t.Fatalf("the reply holds %s", got)
	}
	return b
}

func TestPrefixAndFreshnessDecideWhatSatisfies(t *testing.T) {
	b := routerWithApp(t, "lce")
	var nonce byte
	ask := func(now time.Duration, face int, i ndn.Interest) []sent {
		nonce++
		i.Nonce = []byte{0, 0, 0, nonce}
		return b.give(now, face, ndn.Frame{Packet: i.Append(nil)})
	}
	b.one(ask(0, 1, ndn.Interest{Name: nameOf("a", "b"), CanBePrefix: true}), 4)
	b.one(ask(0, 2, ndn.Interest{Name: nameOf("a", "b")}), 4)
	b.one(ask(0, 3, ndn.Interest{Name: nameOf("a", "b", "c"), MustBeFresh: true}), 4)
	answer := ndn.Data{Name: nameOf("a", "b", "c"), Freshness: 10 * ms}
	if out := b.give(0, 4, ndn.Frame{Packet: answer.Append(nil)}); len(out) != 2 || out[0].face+out[1].face != 1+3 {
		t.Fatalf("the Data went to %+v", out)
	}
	b.one(ask(9*ms, 1, ndn.Interest{Name: nameOf("a"), CanBePrefix: true, MustBeFresh: true}), 1)
	b.one(ask(10*ms, 1, ndn.Interest{Name: nameOf("a"), CanBePrefix: true}), 1)
	b.one(ask(10*ms, 1, ndn.Interest{Name: nameOf("a"), CanBePrefix: true, MustBeFresh: true}), 4)
}

func TestAStrategyHearsWhichChunkAnsweredAPrefix(t *testing.T) {
	b := routerWithApp(t, "mcd")
	i := ndn.Interest{Name: nameOf("a"), CanBePrefix: true, Nonce: make([]byte, 4)}
	d := ndn.Data{Name: nameOf("a", "b")}
	b.give(0, 1, ndn.Frame{Packet: i.Append(nil)})
	b.give(0, 4, ndn.Frame{Packet: d.Append(nil)})
	b.one(b.give(0, 1, ndn.Frame{Trip: ndn.Trip{Hops: 2, Room: 1}, Packet: i.Append(nil)}), 1)
	if cached := b.Tally().Router.Cached; len(cached) != 0 {
		t.Error("the copy has not moved down")
	}
}

func TestALargePacketCrossesALinkInFragments(t *testing.T) {
	near, far := routerWithApp(t, "lce"), newRig(t, routerConfig("none", 0))
	far.Apply(0, &Change{Routing: &Routing{Prefixes: []Prefix{{Name: nameOf("a"), Route: Route{Face: 0}}}}})
	i := ndn.Interest{Name: nameOf("a", "big"), Nonce: make([]byte, 4)}
	near.give(0, 1, far.one(far.give(0, 2, ndn.Frame{Packet: i.Append(nil)}), 0))

	d := ndn.Data{Name: i.Name, Content: bytes.Repeat([]byte("0123456789"), 870)}
	fragments := near.give(0, 4, ndn.Frame{Packet: d.Append(nil)})
	slices.Reverse(fragments)
	var out []sent
	for _, f := range fragments {
		if size := len(f.Append(nil)); size > 1500-28 || len(out) > 0 {
			t.Fatalf("a fragment has %d bytes, and %d packets came before it", size, len(out))
		}
		out = far.give(0, 0, f.Frame)
	}
	if whole := far.one(out, 2); !bytes.Equal(whole.Packet, d.Append(nil)) || near.Tally().Faces[1].Sent() != int64(len(fragments)) {
		t.Errorf("%d fragments gave %d bytes", len(fragments), len(whole.Packet))
	}
}
