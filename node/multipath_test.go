package node

import (
	"slices"
	"testing"

	"github.com/cachenet/cachenet/node/ndn"
)

// fork is a router with three next hops: faces 0 and 1 of equal cost, and the longer 2.
// Requests come on faces 3 and 4.
func fork(t *testing.T, forwarding Forwarding, strategy string) *rig {
	c := routerConfig(strategy, 2)
	c.Faces, c.Router.Forwarding, c.Router.NextHops = 5, forwarding, []NextHops{{Faces: []int{0, 1, 2}, Equal: 2}}
	return newRig(t, c)
}

func facesOf(frames []sent) (faces []int) {
	for _, s := range frames {
		faces = append(faces, s.face)
	}
	slices.Sort(faces)
	return faces
}

// returnTo gives the router one of its Interests back.
func (b *rig) returnTo(s sent, reason ndn.NackReason) []sent {
	return b.give(0, s.face, ndn.Frame{Token: s.Token, Nack: reason, Packet: s.Packet})
}

// answerTo gives it the Data for one.
func (b *rig) answerTo(s sent, object uint64) []sent {
	d := data(object)
	d.Token = s.Token
	return b.give(0, s.face, d)
}

func TestECMPGoesByTheObjectAndRandomByTheRequest(t *testing.T) {
	const requests = 600
	count := func(forwarding Forwarding, objects uint64) (byFace [3]int) {
		b := fork(t, forwarding, "none")
		for n := range uint64(requests) {
			object := 1 + n%objects
			s := b.give(0, 3, interest(object, uint32(n), 2))[0]
			b.one(b.answerTo(s, object), 3)
			byFace[s.face]++
		}
		return byFace
	}
	if got := count(ECMP, 1); max(got[0], got[1]) != requests {
		t.Errorf("ecmp sent one object's requests %v", got)
	}
	// The bounds are four standard deviations.
	if got := count(ECMP, requests); got[2] != 0 || min(got[0], got[1]) < 300-49 {
		t.Errorf("ecmp sent different objects' requests %v", got)
	}
	if got := count(Random, 1); slices.Min(got[:]) < 200-46 {
		t.Errorf("random sent one object's requests %v", got)
	}
}

func TestAReturnedRequestTriesEachNextHopOnce(t *testing.T) {
	b := fork(t, ECMP, "none")
	first := b.give(0, 3, interest(1, 7, 2))[0]
	second := b.returnTo(first, ndn.NackNoRoute)
	b.one(second, 1-first.face)
	last := b.returnTo(second[0], ndn.NackNoRoute)
	b.one(last, 2)
	if f := b.one(b.returnTo(last[0], ndn.NackNoRoute), 3); f.Nack != ndn.NackNoRoute || b.Busy() {
		t.Errorf("sent %+v", f)
	}
	if f := b.one(b.give(0, 4, interest(1, 7, 2)), 4); f.Nack != ndn.NackDuplicate {
		t.Errorf("by another path, the same request got %+v", f)
	}
}

func TestAPendingRequestLeavesALinkThatGoesDown(t *testing.T) {
	b := fork(t, ECMP, "none")
	first := b.give(0, 3, interest(1, 7, 2))[0]
	b.sent = nil
	b.Apply(0, &Change{Cut: []int{first.face}})
	if f := b.one(b.sent, 1-first.face); nonceOf(t, f) != 7 || f.Trip.Hops != 3 {
		t.Errorf("sent %+v", f)
	}
	b.one(b.answerTo(b.sent[0], 1), 3)
	b.Apply(0, &Change{Cut: []int{0, 1, 2}})
	if f := b.one(b.give(0, 3, interest(1, 8, 2)), 3); f.Nack != ndn.NackNoRoute {
		t.Errorf("with no link left, it sent %+v", f)
	}
}

func TestMulticastTakesTheFirstDataAndDropsTheRest(t *testing.T) {
	b := fork(t, Multicast, "static,objects=9")
	copies := b.give(0, 3, interest(1, 7, 2))
	if got := facesOf(copies); !slices.Equal(got, []int{0, 1, 2}) {
		t.Fatalf("sent on faces %v", got)
	}
	b.none(b.returnTo(copies[0], ndn.NackDuplicate))
	b.one(b.answerTo(copies[1], 1), 3)
	if f := b.one(b.give(0, 4, interest(1, 7, 2)), 4); f.Nack != ndn.NackDuplicate {
		t.Errorf("a late copy of the request got %+v", f)
	}
	// The last copy's Data has the path of the first request, and must not answer the next.
	next := b.give(0, 4, interest(1, 8, 5))
	b.none(b.answerTo(copies[2], 1))
	b.one(b.answerTo(next[0], 1), 4)
	if c := b.Tally().Router; c.Lookups != 2 || c.Loops != 1 || c.Unsolicited != 1 {
		t.Errorf("counted %+v", c)
	}
}

func TestARequestThatJoinedADuplicateGoesOnWithItsOwnHeaders(t *testing.T) {
	b := fork(t, Multicast, "betweenness")
	copies := b.give(0, 3, interest(1, 7, 2))
	b.none(b.give(0, 4, interest(1, 8, 5)))
	b.none(b.returnTo(copies[0], ndn.NackDuplicate))
	b.none(b.returnTo(copies[1], ndn.NackDuplicate))
	out := b.returnTo(copies[2], ndn.NackDuplicate)
	if got := facesOf(out); !slices.Equal(got, []int{0, 1, 2, 3}) || out[0].Nack != ndn.NackDuplicate || nonceOf(t, out[0].Frame) != 7 {
		t.Fatalf("sent %+v", out)
	}
	if f := out[1].Frame; nonceOf(t, f) != 8 || f.Trip.Hops != 6 || f.Note.Pick != 5 {
		t.Errorf("forwarded %+v", f)
	}
	b.one(b.answerTo(out[1], 1), 4)
}
