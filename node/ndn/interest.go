package ndn

import (
	"encoding/binary"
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
)

// DefaultLifetime applies to an Interest that states none.
const DefaultLifetime = 4 * time.Second

// Interest is a request for Data.
type Interest struct {
	Name        Name
	CanBePrefix bool
	MustBeFresh bool
	Hint        Name          // the first name of the forwarding hint, if any
	Nonce       []byte        // four bytes
	Lifetime    time.Duration // 0 if the packet states none
	HopLimit    []byte        // one byte, if the packet has a limit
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
	for r.next() {
		switch r.typ {
		case typeCanBePrefix:
			i.CanBePrefix = true
		case typeMustBeFresh:
			i.MustBeFresh = true
		case typeForwardingHint:
			if names := (reader{wire: r.value()}); names.next() && names.typ == typeName {
				i.Hint = names.value()
			}
		case typeNonce:
			i.Nonce = r.sized(4)
		case typeLifetime:
			i.Lifetime = r.milliseconds()
		case typeHopLimit:
			i.HopLimit = r.sized(1)
		default:
			r.skip()
		}
	}
	if i.Nonce == nil {
		r.fail(errMissing)
	}
	return r.err
}

// milliseconds returns the current element as a time, at most about 35 years.
func (r *reader) milliseconds() time.Duration {
	return time.Duration(min(r.number(), 1<<40)) * time.Millisecond
}

// Append appends the encoded Interest to b.
func (i *Interest) Append(b []byte) []byte {
	var scratch [96]byte
	body := appendElement(scratch[:0], typeName, i.Name)
	if i.CanBePrefix {
		body = appendHead(body, typeCanBePrefix, 0)
	}
	if i.MustBeFresh {
		body = appendHead(body, typeMustBeFresh, 0)
	}
	if i.Hint != nil {
		body = appendHead(body, typeForwardingHint, elementSize(typeName, len(i.Hint)))
		body = appendElement(body, typeName, i.Hint)
	}
	body = appendElement(body, typeNonce, i.Nonce)
	if i.Lifetime > 0 {
		body = appendNumber(body, typeLifetime, uint64((i.Lifetime+time.Millisecond-1)/time.Millisecond))
	}
	if i.HopLimit != nil {
		body = appendElement(body, typeHopLimit, i.HopLimit)
	}
	return appendElement(b, typeInterest, body)
}

// NonceValue returns the nonce as a number.
func (i *Interest) NonceValue() uint32 { return binary.BigEndian.Uint32(i.Nonce) }
