package ndn

import (
	"encoding/binary"
	"slices"
)

const (
	typeFragment   = 80
	typeSequenceNo = 81
	typeFragIndex  = 82
	typeFragCount  = 83
	typePitToken   = 98
	typeFrame      = 100
	typeNack       = 800
	typeNackReason = 801

	typeCachePolicy     = 820
	typeCachePolicyType = 821
	typeAck             = 836
	typeFromApp         = 872 // ours
)

const policyNoCache = 1

// MaxToken is the size of the longest PIT token, in bytes.
const MaxToken = 32

// NackReason says why an Interest was returned. Zero means that it was not.
type NackReason uint64

// The reasons of NDNLPv2, and one for a Nack that gives none.
const (
	NackUnspecified NackReason = 1
	NackCongestion  NackReason = 50
	NackDuplicate   NackReason = 100
	NackNoRoute     NackReason = 150
)

// Frame is what crosses a link: an NDNLPv2 packet, or a bare Interest or Data.
type Frame struct {
	Sequence  uint64 // of a fragment
	FragIndex uint64
	FragCount uint64 // 0 if the packet is whole
	Token     []byte // the requester's PIT token, which the answer echoes
	Nack      NackReason
	NoCache   bool // the Data's sender asks the next forwarder not to store it
	FromApp   bool // the packet is an application's; links carry this for Interests
	Trip      Trip
	Note      Note
	Leg       Leg
	Errand    Errand
	Trace     Trace
	Packet    []byte // an Interest or Data, or a fragment of one; empty in an idle frame
}

// Decode reads a frame. It leaves the packet inside unexamined.
func (f *Frame) Decode(wire []byte) error {
	if *f = (Frame{}); f.decodeFast(wire) {
		return nil
	}
	return f.decode(wire)
}

func (f *Frame) decode(wire []byte) error {
	*f = Frame{}
	if len(wire) > 0 && (wire[0] == typeInterest || wire[0] == typeData) {
		f.Packet = wire
		return nil
	}
	r := reader{wire: wire}
	r.enter(typeFrame)
	for last := uint64(0); r.next(); last = r.typ {
		inOrder := r.typ > last || r.typ == typeFragment || r.typ == typeAck && last == typeAck
		if last == typeFragment || !inOrder {
			r.fail(errOrder)
		}
		f.decodeField(&r)
	}
	return r.err
}

func (f *Frame) decodeField(r *reader) {
	switch r.typ {
	case typeFragment:
		f.Packet = r.value()
	case typeSequenceNo:
		f.Sequence = binary.BigEndian.Uint64(r.sized(8))
	case typeFragIndex:
		f.FragIndex = r.number()
	case typeFragCount:
		f.FragCount = r.number()
	case typePitToken:
		if f.Token = r.value(); len(f.Token) == 0 || len(f.Token) > MaxToken {
			r.fail(errNumber)
		}
	case typeNack:
		f.Nack = max(NackUnspecified, NackReason(r.innerNumber(typeNackReason)))
	case typeCachePolicy:
		f.NoCache = r.innerNumber(typeCachePolicyType) == policyNoCache
	case typeFromApp:
		f.FromApp = true
	case typeTrip:
		r.fail(f.Trip.decode(r.value()))
	case typeNote:
		r.fail(f.Note.decode(r.value()))
	case typeLeg:
		f.Leg = r.leg()
	case typeErrand:
		f.Errand = r.errand()
	case typeTrace:
		if f.Trace = Trace(r.value()); len(f.Trace) > maxTrace {
			r.fail(errNumber)
		}
	default:
		if ignorable := r.typ >= 800 && r.typ <= 959 && r.typ%4 == 0; !ignorable {
			r.fail(errCritical)
		}
	}
}

// innerNumber returns the number with which the current element starts, or 0 if it has none of that type.
func (r *reader) innerNumber(typ uint64) (n uint64) {
	if inner := (reader{wire: r.value()}); inner.next() && inner.typ == typ {
		n = inner.number()
		r.fail(inner.err)
	}
	return n
}

// Append appends the encoded frame to b.
func (f *Frame) Append(b []byte) []byte {
	if len(f.Packet) > MaxPacket {
		return appendElement(b, typeFrame, appendElement(f.appendHeaders(nil), typeFragment, f.Packet))
	}
	// The frame's length is all but sure to take as many bytes as the packet's.
	begin := len(b)
	b = appendShortHead(b, typeFrame, len(f.Packet))
	start := len(b)
	if b = f.appendHeaders(b); len(f.Packet) > 0 {
		b = append(appendShortHead(b, typeFragment, len(f.Packet)), f.Packet...)
	}
	size := len(b) - start
	if size >= 253 && len(f.Packet) < 253 {
		b = slices.Insert(b, start, 0, 0)
	}
	appendShortHead(b[:begin], typeFrame, size)
	return b
}

// Size returns the bytes that the frame would take with a packet of the given length.
func (f *Frame) Size(packet int) int {
	size := 0
	if f.FragCount == 0 && f.Nack == 0 && !f.NoCache && !f.FromApp && f.Note == (Note{}) && f.Leg == (Leg{}) && f.Errand == (Errand{}) && f.Trace == "" {
		if size = f.Trip.size(); len(f.Token) > 0 {
			size += 2 + len(f.Token)
		}
	} else {
		var scratch [128]byte
		size = len(f.appendHeaders(scratch[:0]))
	}
	if packet > 0 {
		size += 1 + varNumberSize(uint64(packet)) + packet
	}
	return 1 + varNumberSize(uint64(size)) + size
}

// RoutingSize returns the bytes of the Leg and Errand headers.
func (f *Frame) RoutingSize() int {
	var scratch [64]byte
	b := scratch[:0]
	if f.Leg != (Leg{}) {
		b = f.Leg.append(b)
	}
	if f.Errand != (Errand{}) {
		b = f.Errand.append(b)
	}
	return len(b)
}

// appendShortHead is appendHead for a one-byte type, and a length of less than 64 KiB.
func appendShortHead(b []byte, typ byte, size int) []byte {
	if size < 253 {
		return append(b, typ, byte(size))
	}
	return append(b, typ, 253, byte(size>>8), byte(size))
}

func (f *Frame) appendHeaders(b []byte) []byte {
	if f.FragCount > 0 {
		b = binary.BigEndian.AppendUint64(appendHead(b, typeSequenceNo, 8), f.Sequence)
		b = appendNumber(b, typeFragIndex, f.FragIndex)
		b = appendNumber(b, typeFragCount, f.FragCount)
	}
	if len(f.Token) > 0 {
		b = append(append(b, typePitToken, byte(len(f.Token))), f.Token...)
	}
	if f.Nack != 0 {
		var scratch [12]byte
		reason := scratch[:0]
		if f.Nack != NackUnspecified {
			reason = appendNumber(reason, typeNackReason, uint64(f.Nack))
		}
		b = appendElement(b, typeNack, reason)
	}
	if f.NoCache {
		b = appendElement(b, typeCachePolicy, appendNumber(nil, typeCachePolicyType, policyNoCache))
	}
	if f.Trip.Hops != 0 {
		b = f.Trip.append(b)
	}
	if f.Note != (Note{}) {
		b = f.Note.append(b)
	}
	if f.Leg != (Leg{}) {
		b = f.Leg.append(b)
	}
	if f.Errand != (Errand{}) {
		b = f.Errand.append(b)
	}
	if f.Trace != "" {
		b = append(appendHead(b, typeTrace, len(f.Trace)), f.Trace...)
	}
	if f.FromApp {
		b = appendHead(b, typeFromApp, 0)
	}
	return b
}
