package node

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
)

// These tests spell out their packets, and compare the bytes that a router sends.

const (
	canBePrefix = "\x21\x00"
	mustBeFresh = "\x12\x00"

	congestion, duplicate, noRoute = 50, 100, 150
)

func components(uri string) string { return string(nameOf(strings.Split(uri, "/")[1:]...)) }

func rawName(uri string, more ...any) string {
	return tlv(7, append([]any{components(uri)}, more...)...)
}

func rawNonce(n int) string { return tlv(10, fmt.Sprintf("%04d", n)) }

func rawInterest(uri string, nonce int, later ...any) string {
	return tlv(5, append([]any{rawName(uri), rawNonce(nonce)}, later...)...)
}

func rawData(uri, content string, meta ...any) string {
	return tlv(6, rawName(uri), tlv(20, meta...), tlv(21, content), tlv(22, tlv(27, "\x00")), tlv(23, "signature"))
}

func rawNack(reason byte, interest string) string {
	return tlv(100, "\xfd\x03\x20\x05\xfd\x03\x21\x01", []byte{reason}, tlv(80, interest))
}

func hopLimit(n byte) string { return tlv(34, []byte{n}) }

func digestOf(s string) string {
	sum := sha256.Sum256([]byte(s))
	return string(sum[:])
}

// packets is what a router has sent, by face. On links it is without our own headers.
type packets map[int]string

// forwarder is a router with links on faces 0 to 3, and applications on faces 4 to 6.
type forwarder struct {
	*Node
	t    *testing.T
	now  time.Duration
	sent packets
}

// newForwarder takes routes as a prefix and then its faces.
func newForwarder(t *testing.T, strategy string, routes ...any) *forwarder {
	c, r := routerConfig(strategy, 10), &forwarder{t: t}
	c.Apps = 3
	var err error
	if r.Node, err = New(&c, r.collect); err != nil {
		t.Fatal(err)
	}
	routing := Routing{Routes: c.Routes}
	var prefix ndn.Name
	for _, route := range routes {
		switch face, isFace := route.(int); {
		case !isFace:
			prefix = ndn.Name(components(route.(string)))
		case face < c.Faces:
			routing.Prefixes = append(routing.Prefixes, Prefix{Name: prefix, Route: Route{Face: face, Hops: 2}})
		default:
			r.command(face, "rib/register", tlv(7, []byte(prefix)))
		}
	}
	r.Apply(0, &Change{Routing: &routing})
	return r
}

func (r *forwarder) collect(face int, wire []byte) {
	var f ndn.Frame
	switch err := f.Decode(wire); {
	case err != nil:
		r.t.Fatalf("the router sent %x: %v", wire, err)
	case face >= 4:
		r.sent[face] += string(wire)
	case f.Nack != 0:
		r.sent[face] += rawNack(byte(f.Nack), string(f.Packet))
	default:
		r.sent[face] += string(f.Packet)
	}
}

func (r *forwarder) give(face int, wire string) packets {
	r.sent = packets{}
	r.Receive(r.now, 0, face, []byte(wire))
	return r.sent
}

func (r *forwarder) command(face int, verb string, parameters ...any) {
	r.t.Helper()
	if reply := r.give(face, tlv(5, tlv(7, []byte(nfdName(verb, tlv(104, parameters...)))), rawNonce(0))); !strings.Contains(reply[face], "\x66\x01\xc8") {
		r.t.Fatalf("%s got %q", verb, reply[face])
	}
}

// expect gives the router a packet, and checks all that it sends.
func (r *forwarder) expect(face int, wire string, want packets) {
	r.t.Helper()
	if got := r.give(face, wire); !maps.Equal(got, want) {
		r.t.Fatalf("at %v, %x from face %d led to\n%x, want\n%x", r.now, wire, face, got, want)
	}
}

// passes checks that a packet goes unchanged to these faces, and to no others.
func (r *forwarder) passes(face int, wire string, to ...int) {
	r.t.Helper()
	want := packets{}
	for _, out := range to {
		want[out] = wire
	}
	r.expect(face, wire, want)
}

func (r *forwarder) drops(face int, wire string) {
	r.t.Helper()
	r.passes(face, wire)
}

func (r *forwarder) nacks(face int, interest string, reason byte) {
	r.t.Helper()
	r.expect(face, interest, packets{face: rawNack(reason, interest)})
}

func TestNothingGoesBackOutOfItsFace(t *testing.T) {
	r := newForwarder(t, "none", "/sync", 4, 5, "/own", 4, "/far", 1)
	r.passes(4, rawInterest("/sync/state", 1), 5)
	r.passes(5, rawInterest("/sync/state", 2), 4) // though the name is pending
	r.passes(5, rawData("/sync/state", "news"), 4)
	r.nacks(4, rawInterest("/own/x", 3), noRoute)
	r.nacks(1, rawInterest("/far/x", 4), noRoute)
}

func TestAShorterPrefixIsTheNextChoice(t *testing.T) {
	r := newForwarder(t, "none", "/a", 4, "/a/b", 5, 1)
	r.passes(2, rawInterest("/a/b/1", 1), 5)
	r.passes(5, rawInterest("/a/b/2", 2), 1)
	r.expect(1, rawNack(noRoute, rawInterest("/a/b/2", 2)), packets{4: rawInterest("/a/b/2", 2)})
}

func TestAnImplicitDigestPicksOneData(t *testing.T) {
	r := newForwarder(t, "lcd", "/a", 4)
	right, wrong := rawData("/a/b", "right"), rawData("/a/b", "wrong")
	full := func(data string, nonce int, flags string) string {
		return tlv(5, rawName("/a/b", tlv(1, digestOf(data))), flags, rawNonce(nonce))
	}
	r.passes(1, full(right, 1, ""), 4)
	r.drops(5, full(right, 2, canBePrefix))
	r.passes(2, rawInterest("/a/b", 3), 4)
	r.drops(4, rawData("/a/b/c", "longer"))
	r.passes(4, wrong, 2)
	r.drops(3, full(right, 4, ""))
	r.passes(4, right, 1, 3, 5)
	r.expect(6, full(right, 5, ""), packets{6: right})
	r.passes(6, full(wrong, 6, ""), 4)
	r.expect(4, rawNack(congestion, full(wrong, 6, "")), packets{6: rawNack(congestion, full(wrong, 6, ""))})
}

func TestTheCatalogAnswersAFullName(t *testing.T) {
	r, producer := newForwarder(t, "lce"), newRig(t, Config{Layout: Layout{Faces: 1}, Producer: &ProducerConfig{ChunkSize: 10}})
	fetch := func(interest string) string {
		return string(producer.one(producer.give(0, 0, ndn.Frame{Packet: []byte(interest)}), 0).Packet)
	}
	chunk := fetch(tlv(5, rawName("/p0/7", tlv(50, "\x00")), rawNonce(1)))
	full := tlv(5, rawName("/p0/7", tlv(50, "\x00"), tlv(1, digestOf(chunk))), rawNonce(2))
	r.passes(4, full, 0)
	r.expect(0, fetch(full), packets{4: chunk})
	r.expect(5, full, packets{5: chunk})
}

func TestAMissingNonceIsAdded(t *testing.T) {
	r := newForwarder(t, "none", "/a", 5)
	parameters := tlv(36, strings.Repeat("p", 199)) // so the nonce makes the length longer
	var nonces []string
	for _, c := range []struct{ before, after string }{
		{rawName("/a/1"), ""},
		{rawName("/a/2") + canBePrefix + mustBeFresh, tlv(12, 100)},
		{rawName("/a/3456789", tlv(2, digestOf(parameters))), parameters},
	} {
		got := r.give(4, tlv(5, c.before, c.after))[5]
		nonce := got[max(len(got)-len(c.after)-4, 0):max(len(got)-len(c.after), 0)]
		if want := tlv(5, c.before, tlv(10, nonce), c.after); got != want || slices.Contains(nonces, nonce) {
			t.Errorf("forwarded %x, want %x with a nonce other than %x", got, want, nonces)
		}
		nonces = append(nonces, nonce)
	}
}

func TestHopLimitCountsEveryForwarder(t *testing.T) {
	r := newForwarder(t, "lce", "/near", 5, "/far", 1)
	ask := func(uri string, nonce int, limit byte) string { return rawInterest(uri, nonce, hopLimit(limit)) }
	r.drops(4, ask("/near/x", 1, 0))
	r.drops(4, ask("/far/x", 2, 1))
	r.expect(4, ask("/far/x", 3, 2), packets{1: ask("/far/x", 3, 1)})
	r.expect(2, ask("/near/x", 4, 1), packets{5: ask("/near/x", 4, 0)})
	r.passes(1, rawData("/far/x", "x"), 4)
	r.drops(4, ask("/far/x", 5, 0))
	r.expect(4, ask("/far/x", 6, 1), packets{4: rawData("/far/x", "x")})

	chunk := func(limit byte) string {
		return tlv(5, rawName("/p0/7", tlv(50, "\x00")), rawNonce(7), hopLimit(limit))
	}
	r.drops(4, chunk(1))
	r.expect(4, chunk(2), packets{0: chunk(1)})
}

func TestLocalhopCrossesOneLink(t *testing.T) {
	r := newForwarder(t, "none", "/localhop/far", 1, "/localhop/near", 5)
	r.passes(4, rawInterest("/localhop/far/x", 1), 1)
	r.nacks(2, rawInterest("/localhop/far/x", 2), noRoute)
	r.passes(2, rawInterest("/localhop/near/x", 3), 5)
}

func TestLocalhostStaysOnItsRouter(t *testing.T) {
	r := newForwarder(t, "lce", "/localhost/app", 5, 6, 1)
	answer := rawData("/localhost/app/x", "private")
	r.passes(4, rawInterest("/localhost/app/x", 1), 5, 6)
	r.drops(1, rawData("/localhost/app/x", "from outside"))
	r.drops(1, rawNack(noRoute, rawInterest("/localhost/app/x", 1)))
	r.passes(5, answer, 4)
	r.expect(4, rawInterest("/localhost/app/x", 2), packets{4: answer})
	r.drops(1, rawInterest("/localhost/app/x", 3))
	r.nacks(4, rawInterest("/localhost/other", 4), noRoute)
	if announced := r.router.Registered(); len(announced) > 0 {
		t.Errorf("the router announces %v", announced)
	}
}

func TestApplicationsGetNacks(t *testing.T) {
	r := newForwarder(t, "none", "/a", 1, 2)
	nowhere := rawInterest("/nowhere", 1)
	r.nacks(4, nowhere, noRoute)
	r.expect(4, tlv(100, tlv(98, "token"), tlv(80, nowhere)), packets{4: tlv(100, tlv(98, "token"), rawNack(noRoute, nowhere)[2:])})

	first, second := rawInterest("/a/x", 2, hopLimit(8)), rawInterest("/a/x", 3, hopLimit(8))
	r.expect(4, rawInterest("/a/x", 2, hopLimit(9)), packets{1: first})
	r.drops(5, rawInterest("/a/x", 3, hopLimit(9)))
	r.drops(1, rawNack(noRoute, second)) // not the nonce that went there
	r.drops(2, rawNack(noRoute, first))  // nor the face
	r.expect(1, rawNack(congestion, rawInterest("/a/x", 2, hopLimit(3))), packets{2: first})
	r.expect(2, rawNack(noRoute, first), packets{4: rawNack(congestion, first), 5: rawNack(congestion, second)})
	if r.Busy() {
		t.Error("the entry is still open")
	}
}

func TestADuplicateNackIsOnlyForItsOwnRequester(t *testing.T) {
	r := newForwarder(t, "none", "/a", 1)
	first, second := rawInterest("/a/x", 1), rawInterest("/a/x", 2)
	r.passes(4, first, 1)
	r.now = 10 * ms
	r.passes(2, second, 1)
	r.expect(1, rawNack(duplicate, second), packets{2: rawNack(duplicate, second), 1: first})
}

func TestANackWithoutAReasonStaysSo(t *testing.T) {
	r := newForwarder(t, "none", "/a", 5)
	r.passes(4, rawInterest("/a", 1), 5)
	r.passes(5, tlv(100, "\xfd\x03\x20\x00", tlv(80, rawInterest("/a", 1))), 4)
}

func TestARetransmissionTriesTheNextRoute(t *testing.T) {
	r := newForwarder(t, "none", "/a", 5, 1)
	for n, face := range []int{5, 1, 5, 1} {
		r.passes(4, rawInterest("/a/x", n), face)
		r.now += time.Second
	}
}

func TestANonceIsRefusedWhilePendingAndSixSecondsLonger(t *testing.T) {
	r := newForwarder(t, "none", "/a", 1)
	interest := rawInterest("/a/x", 1, tlv(12, 100))
	r.passes(4, interest, 1)
	r.nacks(2, interest, duplicate)
	r.now = 100 * ms
	r.nacks(2, interest, duplicate)
	r.now += 6 * time.Second
	r.passes(2, interest, 1)
	r.now += 50 * ms
	r.passes(2, rawInterest("/a/x", 2), 1)
	r.nacks(3, interest, duplicate)
	r.drops(3, rawInterest("/a/x", 3))
	r.nacks(2, rawInterest("/a/x", 3), duplicate) // and not a retransmission
}

func TestEachRequesterHasItsOwnLifetime(t *testing.T) {
	r := newForwarder(t, "none", "/a", 1)
	r.passes(4, rawInterest("/a/x", 1), 1)
	r.drops(5, rawInterest("/a/x", 2, tlv(12, 100)))
	r.passes(4, rawInterest("/a/0", 3, tlv(12, "\x00\x00")), 1)
	r.passes(4, rawInterest("/a/y", 4), 1)
	r.now = ms
	r.drops(1, rawData("/a/0", ""))
	r.now = 3999 * ms
	r.passes(1, rawData("/a/x", ""), 4)
	r.now = 4000 * ms
	r.drops(1, rawData("/a/y", ""))
}

func TestAForwardingHintComesBeforeTheName(t *testing.T) {
	r := newForwarder(t, "none", "/a", 1, "/depot", 2)
	hinted := func(uri string, hints ...any) string { return tlv(5, rawName(uri), tlv(30, hints...), rawNonce(1)) }
	r.passes(4, hinted("/a/x", rawName("/unknown"), rawName("/depot/7")), 2)
	r.passes(4, hinted("/b/x", rawName("/depot")), 2)
	r.passes(2, rawData("/b/x", ""), 4)
	r.passes(4, hinted("/a/y", rawName("/unknown")), 1)
}

func TestDataMarkedNoCacheIsNotStored(t *testing.T) {
	r := newForwarder(t, "lce", "/a", 5)
	r.passes(4, rawInterest("/a/x", 1), 5)
	r.expect(5, tlv(100, "\xfd\x03\x34\x05\xfd\x03\x35\x01\x01", tlv(80, rawData("/a/x", ""))), packets{4: rawData("/a/x", "")})
	r.passes(4, rawInterest("/a/x", 2), 5)
}

func TestFreshDataUnderAPrefixBeatsStaleDataOfThatName(t *testing.T) {
	r := newForwarder(t, "lce", "/a", 5)
	stale, fresh := rawData("/a/x", ""), rawData("/a/x/1", "", tlv(25, 1000), tlv(129, "the application's own"))
	ask := func(nonce int) string { return tlv(5, rawName("/a/x"), canBePrefix, mustBeFresh, rawNonce(nonce)) }
	r.passes(4, ask(1), 5)
	r.passes(5, stale, 4)
	r.passes(4, ask(2), 5)
	r.passes(5, fresh, 4)
	r.expect(4, ask(3), packets{4: fresh})
}

func TestNewDataReplacesACopyThatTheStrategyWouldNotStoreAgain(t *testing.T) {
	r := newForwarder(t, "lcd", "/a", 1)
	r.passes(4, rawInterest("/a/x", 1), 1)
	r.passes(1, rawData("/a/x", "old"), 4)
	r.passes(4, tlv(5, rawName("/a/x"), mustBeFresh, rawNonce(2)), 1)
	fromAfar := ndn.Frame{Trip: ndn.Trip{Hops: 3, Room: 30, Source: ndn.Origin, Path: 3, Below: 3}, Packet: []byte(rawData("/a/x", "new"))}
	r.give(1, string(fromAfar.Append(nil)))
	r.expect(4, rawInterest("/a/x", 3), packets{4: rawData("/a/x", "new")})
}

func TestOnlyAckMayRepeatAmongLinkHeaders(t *testing.T) {
	r := newForwarder(t, "none", "/a", 5)
	const ack, txSequence = "\xfd\x03\x44\x0812345678", "\xfd\x03\x48\x0812345678"
	interest := rawInterest("/a/x", 1)
	r.drops(1, tlv(100, ack, ack))
	r.drops(1, tlv(100, txSequence, txSequence, tlv(80, interest)))
	r.expect(1, tlv(100, ack, ack, ack, txSequence, tlv(80, interest)), packets{5: interest})
	if malformed := r.Tally().Malformed; malformed != 1 {
		t.Errorf("%d frames count as malformed", malformed)
	}
}

func TestAnApplicationCannotUseOurHeaders(t *testing.T) {
	r := newForwarder(t, "lce", "/a", 5)
	steered := ndn.Frame{Leg: ndn.Leg{Step: 1, Own: true}, Packet: []byte(rawInterest("/a/x", 1))}
	r.expect(4, string(steered.Append(nil)), packets{5: rawInterest("/a/x", 1)})
	r.passes(5, rawData("/a/x", ""), 4)
}

// ndn-cxx throws on each of these, so one of them could end the application that got it.
func TestWhatNFDRefusesReachesNoApplication(t *testing.T) {
	r := newForwarder(t, "none", "/a", 5)
	parameters, name := tlv(36, "p")+tlv(44, tlv(27, "\x00"))+tlv(46, "signature"), rawName("/a/x")
	digest := tlv(2, digestOf(parameters))
	r.passes(4, tlv(5, rawName("/a", digest), rawNonce(1), tlv(200, "ignorable"), parameters), 5)
	r.passes(4, rawInterest("/a/y", 2), 5)
	for why, wire := range map[string]string{
		"other parameters":          tlv(5, rawName("/a/x", digest), rawNonce(3), tlv(36, "q")),
		"parameters and no digest":  tlv(5, name, rawNonce(3), parameters),
		"a digest of no parameters": tlv(5, rawName("/a/x", digest), rawNonce(3), tlv(12, "\x01\x00")),
		"two digests":               tlv(5, rawName("/a/x", digest, digest), rawNonce(3), parameters),
		"a short digest":            tlv(5, rawName("/a/x", tlv(1, "short")), rawNonce(3)),
		"two nonces":                tlv(5, name, rawNonce(3), rawNonce(4)),
		"out of order":              tlv(5, name, rawNonce(3), mustBeFresh),
		"a flag with a value":       tlv(5, name, tlv(33, "x"), rawNonce(3)),
		"a broken hint":             tlv(5, name, tlv(30, tlv(7, "\x08\x05a")), rawNonce(3)),
		"an unknown critical type":  tlv(5, name, tlv(201)),
		"no SignatureInfo":          tlv(6, rawName("/a/y"), tlv(23, "signature")),
	} {
		before := r.Tally().Malformed
		if got := r.give(6, wire); len(got) > 0 || r.Tally().Malformed != before+1 {
			t.Errorf("%s: sent %x", why, got)
		}
	}
}

func TestAStrategyChoiceMulticastsUnderItsPrefix(t *testing.T) {
	r := newForwarder(t, "none", "/sync", 4, 5, 1, 2)
	strategy := func(name string, version ...any) string {
		return tlv(107, rawName("/localhost/nfd/strategy/"+name, version...))
	}
	r.command(4, "strategy-choice/set", rawName("/sync"), strategy("multicast", tlv(54, "\x05")))
	r.command(4, "strategy-choice/set", rawName("/sync/one"), strategy("best-route"))
	r.passes(4, rawInterest("/sync/all", 1), 5, 1, 2)
	r.passes(1, rawInterest("/sync/all", 2), 4) // the others have just had it
	r.passes(4, rawInterest("/sync/one", 3), 5)
	r.command(4, "strategy-choice/unset", rawName("/sync"))
	r.passes(4, rawInterest("/sync/other", 4), 5)

	m := newManaged(t)
	m.command("102=200 103=OK 104{/a 107{/localhost/nfd/strategy/multicast}}", "strategy-choice/set", prefixA, strategy("multicast"))
	m.command("102=404", "strategy-choice/set", prefixA, strategy("asf"))
	m.command("102=404", "strategy-choice/set", prefixA, strategy("multicast/retx-suppression-max~9"))
	m.command("102=403", "strategy-choice/set", rawName("/p0"), strategy("multicast"))
	m.command("102=400", "strategy-choice/set", prefixA)
	m.command("102=400", "strategy-choice/unset", tlv(7))
}
