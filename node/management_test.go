package node

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/node/internal/mgmt"
	"github.com/cachenet/cachenet/node/ndn"
)

// These tests spell out the protocol's numbers, and share no code with the manager.

// tlv encodes an element from strings, numbers of eight bytes, and other elements.
func tlv(typ byte, parts ...any) string {
	var value []byte
	for _, p := range parts {
		if n, ok := p.(int); ok {
			value = binary.BigEndian.AppendUint64(value, uint64(n))
		} else {
			value = fmt.Appendf(value, "%s", p)
		}
	}
	if len(value) < 253 {
		return string(append([]byte{typ, byte(len(value))}, value...))
	}
	return string(append([]byte{typ, 253, byte(len(value) >> 8), byte(len(value))}, value...))
}

// dump shows elements as type=value. Those of the nested types get braces, and those of
// the texts stay as they are; the others are names or numbers.
func dump(wire []byte, nested, texts []byte) string {
	var shown []string
	for len(wire) > 0 {
		typ, size, at := wire[0], int(wire[1]), 2
		if size == 253 {
			size, at = int(binary.BigEndian.Uint16(wire[2:])), 4
		}
		value := wire[at : at+size]
		switch wire = wire[at+size:]; {
		case slices.Contains(nested, typ):
			shown = append(shown, fmt.Sprintf("%d{%s}", typ, dump(value, nested, texts)))
		case slices.Contains(texts, typ):
			shown = append(shown, fmt.Sprintf("%d=%s", typ, value))
		case typ == 7:
			shown = append(shown, ndn.Name(value).String())
		default:
			shown = append(shown, fmt.Sprintf("%d=%d", typ, binary.BigEndian.Uint64(append(make([]byte, 8-size), value...))))
		}
	}
	return strings.Join(shown, " ")
}

// managed is a router with links on faces 0 to 3, whose IDs are 256 to 259, and
// applications on faces 4 and 5, with 260 and 261.
type managed struct {
	*rig
	now   time.Duration
	nonce uint32
}

func newManaged(t *testing.T, edit ...func(*Config)) *managed {
	c := routerConfig("lce", 10)
	c.Apps, c.MTU = 3, 1500
	for _, e := range edit {
		e(&c)
	}
	m := &managed{rig: newRig(t, c)}
	host := mgmt.Host{Version: "v", Socket: "unix:///s", Clock: func() time.Time { return time.Unix(1000, 0).Add(m.now) }}
	for face := range 4 {
		host.Links = append(host.Links, mgmt.Link{Local: fmt.Sprint("udp4://l", face), Remote: fmt.Sprint("udp4://r", face)})
	}
	m.manager.Start(host)
	m.manager.Open(4)
	m.manager.Open(5)
	return m
}

func (m *managed) express(face int, name ndn.Name) []sent {
	m.nonce++
	i := ndn.Interest{Name: name, CanBePrefix: true, Nonce: binary.BigEndian.AppendUint32(nil, m.nonce)}
	return m.give(m.now, face, ndn.Frame{Packet: i.Append(nil)})
}

func (m *managed) fetch(name ndn.Name) (d ndn.Data, packet []byte) {
	m.t.Helper()
	packet = m.one(m.express(4, name), 4).Packet
	if err := d.Decode(packet); err != nil || !bytes.HasPrefix(d.Name, name) || len(packet) > ndn.MaxPacket {
		m.t.Fatalf("%s got %s, of %d bytes: %v", name, d.Name, len(packet), err)
	}
	return d, packet
}

func nfdName(verb string, arguments ...string) ndn.Name {
	n := nameOf(strings.Split("localhost/nfd/"+verb, "/")...)
	for _, a := range arguments {
		n = append(n, tlv(8, a)...)
	}
	return n
}

// command sends parameters from face 4, and checks how the reply starts.
func (m *managed) command(want, verb string, parameters ...any) {
	m.t.Helper()
	d, _ := m.fetch(nfdName(verb, tlv(104, parameters...)))
	if got := dump(d.Content, []byte{101, 104, 107}, []byte{103}); !strings.HasPrefix(got, "101{"+want) {
		m.t.Errorf("%s got %s, want %s", verb, got, want)
	}
}

// dataset fetches every segment as ndn-cxx does, and calls between after each.
func (m *managed) dataset(name ndn.Name, between func()) (content []byte) {
	m.t.Helper()
	d, packet := m.fetch(name)
	version := d.Name[:len(d.Name)-3]
	for segment := byte(0); ; segment++ {
		want := slices.Concat(version, ndn.Name{50, 1, segment})
		if segment > 0 {
			d, packet = m.fetch(want)
		}
		signed := packet[bytes.Index(packet, []byte(tlv(7, []byte(d.Name)))) : len(packet)-34]
		if digest := sha256.Sum256(signed); version[len(name)] != 54 || !bytes.Equal(d.Name, want) || d.Freshness == 0 || !bytes.HasSuffix(packet, digest[:]) {
			m.t.Fatalf("segment %d is %x", segment, packet)
		}
		if content = append(content, d.Content...); bytes.Contains(packet, []byte{26, 3, 50, 1, segment, 21}) {
			return content
		}
		between()
	}
}

func (m *managed) shows(name ndn.Name, nested, texts []byte, want string) {
	m.t.Helper()
	if got := dump(m.dataset(name, func() {}), nested, texts); got != want {
		m.t.Errorf("%s is\n%s, want\n%s", name, got, want)
	}
}

var (
	prefixA      = tlv(7, tlv(8, "a"))
	routeRecords = []byte{128, 129}
)

func TestRIBRepliesHaveTheFieldsOfTheirCommand(t *testing.T) {
	m := newManaged(t)
	m.command("102=200 103=OK 104{/a 105=260 111=0 106=0 108=1}}", "rib/register", prefixA, tlv(105, 0))
	m.one(m.express(1, nameOf("a", "1")), 4)
	m.command("102=200 103=OK 104{/a 105=260 111=0}}", "rib/unregister", prefixA)
	m.one(m.express(1, nameOf("a", "2")), 1)
	m.command("102=200 103=OK 104{/a 105=260 111=65 106=7 108=2 109=50}}", "rib/register", prefixA, tlv(111, 65), tlv(106, 7), tlv(108, 2), tlv(109, 50))
}

func TestARouteGoesToTheFaceThatItNames(t *testing.T) {
	m := newManaged(t)
	m.command("102=200 103=OK 104{/a 105=261 ", "rib/register", prefixA, tlv(105, 261))
	m.one(m.express(1, nameOf("a", "1")), 5)
	m.command("102=200", "rib/unregister", prefixA) // the caller's own, which it does not have
	m.one(m.express(1, nameOf("a", "2")), 5)

	// The next application in that place inherits neither the route nor the ID.
	m.manager.Close(5)
	m.manager.Open(5)
	m.command("102=410 103=there is no face 261", "rib/register", prefixA, tlv(105, 261))
	m.one(m.express(1, nameOf("a", "3")), 1)

	m.command("102=200", "rib/register", prefixA, tlv(105, 258))
	m.one(m.express(1, nameOf("a", "4")), 2)
	if announced := m.router.Registered(); announced != nil {
		t.Errorf("a route to a link draws other routers' requests for %s", announced)
	}
}

func TestRoutesKeepTheirCostOriginAndLifetime(t *testing.T) {
	m := newManaged(t)
	m.command("102=200", "rib/register", prefixA, tlv(105, 258), tlv(106, 9))
	m.command("102=200", "rib/register", prefixA, tlv(105, 259), tlv(106, 5), tlv(109, 50))
	m.command("102=200", "rib/register", prefixA, tlv(105, 258), tlv(106, 8), tlv(111, 255))
	m.now = 49 * ms
	m.one(m.express(1, nameOf("a", "1")), 3)
	m.shows(nfdName("rib/list"), routeRecords, nil, "128{/a 129{105=259 111=0 106=5 108=1 109=1} 129{105=258 111=255 106=8 108=1} 129{105=258 111=0 106=9 108=1}} "+
		"128{/p0 129{105=256 111=255 106=3 108=1}}")
	m.shows(nfdName("fib/list"), routeRecords, nil, "128{/a 129{105=259 106=5} 129{105=258 106=8}} 128{/p0 129{105=256 106=3}}")
	m.now = 50 * ms
	m.one(m.express(1, nameOf("a", "2")), 2)
	m.command("102=200", "rib/unregister", prefixA, tlv(105, 258))
	m.one(m.express(1, nameOf("a", "3")), 2) // that of the other origin stays
}

func TestUnregisteringTheRootLeavesOtherPrefixes(t *testing.T) {
	m := newManaged(t)
	m.command("102=200", "rib/register", prefixA)
	m.command("102=200 103=OK 104{/ ", "rib/register", tlv(7))
	m.one(m.express(1, nameOf("b", "1")), 4)
	m.command("102=200", "rib/unregister", tlv(7))
	m.one(m.express(1, nameOf("b", "2")), 1)
	m.one(m.express(1, nameOf("a")), 4)
}

func TestWhatCannotBeDoneIsRefusedAtOnce(t *testing.T) {
	m := newManaged(t)
	producer := tlv(7, tlv(8, "p0"))
	m.command("102=400", "rib/register")
	m.command("102=400", "rib/register", prefixA, tlv(105, "odd"))
	m.command("102=400", "rib/register", prefixA, "\x69\x05")
	m.command("102=400", "rib/register", tlv(7, "\x08\x05a"))
	m.command("102=400", "faces/query")
	m.command("102=414", "rib/register", tlv(7, tlv(8, strings.Repeat("a", 5000))))
	m.command("102=403", "rib/register", producer, tlv(105, 257))
	m.command("102=403", "rib/unregister", producer, tlv(105, 256), tlv(111, 255))
	for _, verb := range []string{"faces/create", "faces/update", "cs/erase", "cs/config", "fib/add-nexthop", "rib/announce"} {
		m.command(`102=501 103=cachenet's router does not support "`+verb, verb, prefixA)
	}
	m.shows(nfdName("fib/list"), routeRecords, nil, "128{/p0 129{105=256 106=3}}")
	if d, _ := m.fetch(nameOf("localhost", "nfd")); !bytes.Contains(d.Content, []byte{102, 2, 400 >> 8, 400 & 255}) {
		t.Errorf("a name without a verb got %x", d.Content)
	}
	for _, name := range []ndn.Name{nfdName("faces/events"), append(nfdName("fib/list"), 54, 1, 7, 50, 1, 1)} {
		if f := m.one(m.express(4, name), 4); f.Nack != ndn.NackNoRoute {
			t.Errorf("%s got %+v", name, f)
		}
	}
	m.none(m.express(1, nfdName("status/general"))) // from a link
}

func TestStatusCountsWhatTheRouterDid(t *testing.T) {
	m := newManaged(t)
	m.give(0, 1, interest(9, 9, 1)) // before the counters are zeroed, and never answered
	if err := m.Begin(Phase{Span: time.Hour}, 0); err != nil {
		t.Fatal(err)
	}
	request, large := interest(1, 1, 1), ndn.Data{Name: ndn.Chunk{Object: 1}.AppendName(nil), Content: make([]byte, 2000)}
	m.give(0, 1, request)
	bytesOut := 0
	for _, fragment := range m.give(0, 0, ndn.Frame{Packet: large.Append(nil)}) {
		bytesOut += len(fragment.Append(nil))
	}
	m.give(0, 2, interest(1, 2, 1))     // a hit
	m.express(2, nameOf("nowhere"))     // a Nack
	m.give(90*ms, 3, interest(2, 3, 1)) // still pending
	m.give(90*ms, 3, ndn.Frame{Packet: interest(3, 4, 1).Packet, Nack: ndn.NackNoRoute})
	m.now = 150 * ms

	m.shows(nfdName("status/general"), nil, []byte{128}, "128=v 129=1000000 130=1000150 131=0 132=1 133=1 134=0 135=1 "+
		"144=5 145=1 151=1 146=2 147=2 152=1 153=2 154=2")
	m.shows(nfdName("cs/info"), []byte{128}, nil, "128{131=10 108=3 135=1 129=1 130=3}")
	m.shows(nfdName("faces/query", tlv(150, tlv(105, 257))), []byte{128}, []byte{114, 129}, fmt.Sprintf(
		"128{105=257 114=udp4://r1 129=udp4://l1 132=0 133=2 134=0 144=1 145=0 151=0 146=0 147=1 152=0 148=%d 149=%d 108=0}", len(request.Append(nil)), bytesOut))
	m.shows(nfdName("faces/channels"), []byte{130}, []byte{129}, "130{129=unix:///s}")
}

func TestFacesAreListedAndFiltered(t *testing.T) {
	m := newManaged(t)
	for want, name := range map[string]ndn.Name{
		"256 257 258 259 260 261": nfdName("faces/list"),
		"256 257 258 259":         nfdName("faces/query", tlv(150, tlv(131, "udp4"))),
		"260 261":                 nfdName("faces/query", tlv(150, tlv(132, 1))),
		"258":                     nfdName("faces/query", tlv(150, tlv(114, "udp4://r2"))),
		"":                        nfdName("faces/query", tlv(150, tlv(114, "udp4://r2"), tlv(129, "udp4://l1"))),
	} {
		var ids []string
		for _, face := range strings.Split(dump(m.dataset(name, nil), []byte{128}, []byte{114, 129}), "128{105=")[1:] {
			ids = append(ids, face[:3])
		}
		if got := strings.Join(ids, " "); got != want {
			t.Errorf("%s has the faces %q, want %q", name, got, want)
		}
	}
}

func TestStatusShowsMultipathForwarding(t *testing.T) {
	m := newManaged(t, func(c *Config) {
		c.Router.Forwarding, c.Router.NextHops = ECMP, []NextHops{{Faces: []int{0, 2}, Equal: 2}}
	})
	m.shows(nfdName("fib/list"), routeRecords, nil, "128{/p0 129{105=256 106=3} 129{105=258 106=3}}")
	m.shows(nfdName("strategy-choice/list"), []byte{128, 107}, nil, "128{/ 107{/localhost/nfd/strategy/best-route}} "+
		"128{/ndn/broadcast 107{/localhost/nfd/strategy/multicast}} 128{/localhost 107{/localhost/nfd/strategy/multicast}} 128{/p0 107{/localhost/nfd/strategy/ecmp}}")
}

func TestALargeDatasetComesInSegmentsOfOneVersion(t *testing.T) {
	const producers = 1000
	m := newManaged(t, func(c *Config) { c.Routes = slices.Repeat(c.Routes, producers) })
	segments := 1
	fib := m.dataset(nfdName("fib/list"), func() {
		segments++
		m.command("102=200", "rib/register", tlv(7, tlv(8, fmt.Sprint(segments))))
		m.fetch(nfdName("fib/list")) // another client's
	})
	if entries := strings.Count(dump(fib, routeRecords, nil), "128{"); entries != producers || segments < 3 {
		t.Errorf("%d entries in %d segments", entries, segments)
	}
}
