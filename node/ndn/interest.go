package ndn

import (
	"encoding/binary"
	"slices"
	"time"
)

const (
	typeInterest       = 5
	typeNonce          = 10
	typeLifetime       = 12
	typeMustBeFresh    = 18
	typeForwardingHint = 30
	typeCanBePrefix    = 33
	typeHopLimit       = 34
	typeParameters     = 36
)

// interestOrder is the elements that may follow an Interest's name.
var interestOrder = [...]uint64{typeCanBePrefix, typeMustBeFresh, typeForwardingHint, typeNonce, typeLifetime, typeHopLimit, typeParameters}

// DefaultLifetime applies to an Interest that states none.
const DefaultLifetime = 4 * time.Second

// Interest is a request for Data.
type Interest struct {
	Name        Name
	CanBePrefix bool
	MustBeFresh bool
	Hint        Name          // the first name of the forwarding hint, if any
	Nonce       []byte        // four bytes
	Lifetime    time.Duration // 0 if the packet states none; a stated 0 is read as 1 ms
	HopLimit    []byte        // one byte, if the packet has a limit

	Digest     string // an implicit digest that follows Name; see CutDigest
	MoreHints  []Name // the hint's other names
	Parameters []byte // the elements from ApplicationParameters on
}

// IsInterest reports whether packet claims to be an Interest.
func IsInterest(packet []byte) bool { return len(packet) > 0 && packet[0] == typeInterest }

// Decode reads an Interest. Writing to Nonce or HopLimit afterwards changes the
// packet, which is how a forwarder edits it.
func (i *Interest) Decode(packet []byte) error {
	if *i = (Interest{}); i.decodeFast(packet) {
		return nil
	}
	return i.decode(packet)
}

func (i *Interest) decode(packet []byte) error {
	*i = Interest{}
	r := reader{wire: packet}
	r.enter(typeInterest)
	if !r.next() || r.typ != typeName || len(r.value()) == 0 {
		r.fail(errMissing)
		return r.err
	}
	i.Name = r.value()
	for last, begin := -1, r.end; r.next(); begin = r.end {
		place := slices.Index(interestOrder[:], r.typ)
		if place <= last { // unknown, repeated or out of order
			r.skip()
			continue
		}
		switch last = place; r.typ {
		case typeCanBePrefix:
			r.sized(0)
			i.CanBePrefix = true
		case typeMustBeFresh:
			r.sized(0)
			i.MustBeFresh = true
		case typeForwardingHint:
			r.fail(i.decodeHint(r.value()))
		case typeNonce:
			i.Nonce = r.sized(4)
		case typeLifetime:
			i.Lifetime = max(r.milliseconds(), time.Millisecond)
		case typeHopLimit:
			i.HopLimit = r.sized(1)
		case typeParameters:
			i.Parameters = packet[begin:]
		}
	}
	if i.Nonce == nil {
		r.fail(errMissing)
	}
	r.fail(i.checkDigests())
	return r.err
}

func (i *Interest) decodeHint(value []byte) error {
	const typeDelegation = 31 // of an older format, which is ignored
	r := reader{wire: value}
	for r.next() {
		switch {
		case r.typ == typeDelegation:
		case r.typ != typeName:
			r.skip()
		case !Name(r.value()).Valid():
			r.fail(errTruncated)
		case i.Hint == nil:
			i.Hint = r.value()
		default:
			i.MoreHints = append(i.MoreHints, r.value())
		}
	}
	return r.err
}

// WithNonce returns a copy of an Interest that has no nonce, with one added. Given anything
// else, it returns what does not decode.
func WithNonce(packet []byte, nonce uint32) []byte {
	r := reader{wire: packet}
	if r.enter(typeInterest); r.err != nil {
		return nil
	}
	start, at := r.end, r.end
	later := interestOrder[slices.Index(interestOrder[:], typeNonce):]
	for r.next() && !slices.Contains(later, r.typ) {
		at = r.end
	}
	element := appendElement(nil, typeNonce, binary.BigEndian.AppendUint32(nil, nonce))
	return appendElement(nil, typeInterest, slices.Concat(packet[start:at], element, packet[at:]))
}

// milliseconds returns the current element as a time, at most about 35 years.
func (r *reader) milliseconds() time.Duration {
	return time.Duration(min(r.number(), 1<<40)) * time.Millisecond
}

// Append appends the encoded Interest to b.
func (i *Interest) Append(b []byte) []byte {
	var scratch [96]byte
	name := i.Name
	if i.Digest != "" {
		name = appendElement(slices.Clip(name), typeImplicitDigest, []byte(i.Digest))
	}
	body := appendElement(scratch[:0], typeName, name)
	if i.CanBePrefix {
		body = appendHead(body, typeCanBePrefix, 0)
	}
	if i.MustBeFresh {
		body = appendHead(body, typeMustBeFresh, 0)
	}
	if i.Hint != nil {
		names := appendElement(nil, typeName, i.Hint)
		for _, hint := range i.MoreHints {
			names = appendElement(names, typeName, hint)
		}
		body = appendElement(body, typeForwardingHint, names)
	}
	body = appendElement(body, typeNonce, i.Nonce)
	if i.Lifetime > 0 {
		body = appendNumber(body, typeLifetime, uint64((i.Lifetime+time.Millisecond-1)/time.Millisecond))
	}
	if i.HopLimit != nil {
		body = appendElement(body, typeHopLimit, i.HopLimit)
	}
	return appendElement(b, typeInterest, append(body, i.Parameters...))
}

// NonceValue returns the nonce as a number.
func (i *Interest) NonceValue() uint32 { return binary.BigEndian.Uint32(i.Nonce) }
