package mgmt

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/node/ndn"
)

// firstFaceID is the least that NFD does not reserve.
const firstFaceID = 256

const (
	typeFaceStatus      = 128
	typeLocalURI        = 129
	typeChannelStatus   = 130
	typeURIScheme       = 131
	typeFaceScope       = 132
	typeFacePersistency = 133
	typeLinkType        = 134
	typeInInterests     = 144
	typeInData          = 145
	typeOutInterests    = 146
	typeOutData         = 147
	typeInBytes         = 148
	typeOutBytes        = 149
	typeFaceQueryFilter = 150
	typeInNacks         = 151
	typeOutNacks        = 152
)

// face is a link, or a place for an application. Places are used again, but IDs are not.
type face struct {
	id uint64 // 0 while it is closed
	counters
}

type counters struct{ in, out traffic }

type traffic struct{ interests, data, nacks, bytes int64 }

// add counts a frame. A packet in fragments counts with its first.
func (t *traffic) add(f *ndn.Frame, size int) {
	switch t.bytes += int64(size); {
	case len(f.Packet) == 0 || f.FragIndex > 0:
	case f.Nack != 0:
		t.nacks++
	case ndn.IsInterest(f.Packet):
		t.interests++
	default:
		t.data++
	}
}

func (c *counters) packets() []byte {
	return slices.Concat(
		number(typeInInterests, c.in.interests), number(typeInData, c.in.data), number(typeInNacks, c.in.nacks),
		number(typeOutInterests, c.out.interests), number(typeOutData, c.out.data), number(typeOutNacks, c.out.nacks))
}

// Open gives a face its ID, unless it has one.
func (m *Manager) Open(face int) {
	if f := &m.faces[face]; f.id == 0 {
		f.id = m.nextID
		m.nextID++
	}
}

// Close forgets an application that has gone, and its routes.
func (m *Manager) Close(number int) {
	m.remove(func(r route) bool { return r.face == number })
	m.faces[number] = face{}
}

// Received counts a frame that the router is about to handle.
func (m *Manager) Received(now time.Duration, face int, wire []byte) {
	m.Expire(now)
	m.Open(face)
	f := decode(wire)
	m.faces[face].in.add(&f, len(wire))
	m.total.in.add(&f, len(wire))
}

// Sent counts a frame that the router sends.
func (m *Manager) Sent(face int, wire []byte) {
	if m.faces[face].id == 0 {
		return
	}
	f, before := decode(wire), m.total.out.data
	m.faces[face].out.add(&f, len(wire))
	if m.total.out.add(&f, len(wire)); f.Errand.From == 0 {
		m.satisfied += m.total.out.data - before
	}
}

// decode returns an idle frame for one that is malformed.
func decode(wire []byte) (f ndn.Frame) {
	if f.Decode(wire) != nil {
		return ndn.Frame{}
	}
	return f
}

// ZeroCounters goes with the start of a phase, which zeroes the router's.
func (m *Manager) ZeroCounters() {
	for i := range m.faces {
		m.faces[i].counters = counters{}
	}
	m.total, m.satisfied = counters{}, 0
}

// faceList returns the status of the faces that pass a filter.
func (m *Manager) faceList(filter []element) (list []byte) {
	const (
		nonLocal, local     = 0, 1
		onDemand, permanent = 1, 2
		pointToPoint        = 0
	)
	for i, f := range m.faces {
		ends, scope, persistency := Link{}, nonLocal, permanent
		if m.ports.IsApp(i) {
			ends, scope, persistency = Link{m.host.Socket, fmt.Sprint("app://", f.id)}, local, onDemand
		} else if i < len(m.host.Links) {
			ends = m.host.Links[i]
		}
		traits := slices.Concat(number(typeFaceID, f.id), text(typeURI, ends.Remote), text(typeLocalURI, ends.Local),
			number(typeFaceScope, scope), number(typeFacePersistency, persistency), number(typeLinkType, pointToPoint))
		if f.id != 0 && passes(traits, ends, filter) {
			list = append(list, block(typeFaceStatus, traits, f.packets(),
				number(typeInBytes, f.in.bytes), number(typeOutBytes, f.out.bytes), number(typeFlags, 0))...)
		}
	}
	return list
}

// passes reports whether a face meets every condition of a filter. These have the types
// of the traits that they ask for.
func passes(traits []byte, ends Link, filter []element) bool {
	has, _ := split(traits)
	for _, want := range filter {
		if scheme := string(want.value) + "://"; want.typ == typeURIScheme && !strings.HasPrefix(ends.Local, scheme) && !strings.HasPrefix(ends.Remote, scheme) {
			return false
		}
		for _, trait := range has {
			// A number may come with leading zeros.
			if trait.typ == want.typ && !bytes.Equal(bytes.TrimLeft(trait.value, "\x00"), bytes.TrimLeft(want.value, "\x00")) {
				return false
			}
		}
	}
	return true
}

// channelList has only the applications' socket: those of links take no new peers.
func (m *Manager) channelList() []byte {
	return block(typeChannelStatus, text(typeLocalURI, m.host.Socket))
}
