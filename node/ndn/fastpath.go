package ndn

import (
	"encoding/binary"
	"time"
)

// This file is the fast path: decoders for the packets of our own hosts, with no
// link header but a token and a Trip. They take half of the general code's
// instructions. Each declines whatever else it meets, and a fuzz test holds it to
// the general code's results.

const hostTokenSize = 6 // bytes

// unwrap returns the value of b, if b is one element of a one-byte type.
func unwrap(b []byte, typ byte) []byte {
	switch n := len(b); {
	case n < 2 || b[0] != typ:
	case n < 2+253 && int(b[1]) == n-2:
		return b[2:]
	case n >= 4+253 && b[1] == 253 && int(b[2])<<8|int(b[3]) == n-4:
		return b[4:]
	}
	return nil
}

// smallNumber reads a LEB128 number of one or two bytes. After anything else,
// rest is nil.
func smallNumber(b []byte) (n int, rest []byte) {
	switch {
	case len(b) > 0 && b[0] < 0x80:
		return int(b[0]), b[1:]
	case len(b) > 1 && b[1] < 0x80:
		return int(b[0]&0x7f) | int(b[1])<<7, b[2:]
	}
	return 0, nil
}

func (f *Frame) decodeFast(wire []byte) bool {
	b := unwrap(wire, typeFrame)
	if len(b) > 2+hostTokenSize && b[0] == typePitToken && b[1] == hostTokenSize {
		f.Token, b = b[2:2+hostTokenSize:2+hostTokenSize], b[2+hostTokenSize:]
	}
	const head = 4 + lagSize
	if len(b) < head || binary.BigEndian.Uint32(b)>>8 != 253<<16|typeTrip || b[4] >= namesServer>>24 {
		return false
	}
	after := len(b) - 4 - int(b[3]) // the bytes that follow the Trip
	t := &f.Trip
	t.Hops, b = smallNumber(b[head:])
	if t.Room, b = smallNumber(b); len(b) > max(after, 0) {
		t.Source = Source(b[0])
		t.Path, b = smallNumber(b[1:])
		if t.Below, b = smallNumber(b); t.Below == 0 {
			return false
		}
	}
	f.Packet = unwrap(b, typeFragment)
	return len(b) == after && f.Packet != nil && t.Hops > 0 && t.Source <= Aggregated
}

// cutName splits a packet's value into a short name and the rest.
func cutName(b []byte) (Name, []byte) {
	if len(b) < 2 || b[0] != typeName || b[1]-1 >= 252 || int(b[1]) > len(b)-2 {
		return nil, nil
	}
	end := 2 + int(b[1])
	return b[2:end:end], b[end:]
}

func (i *Interest) decodeFast(packet []byte) bool {
	name, b := cutName(unwrap(packet, typeInterest))
	if len(b) != 10 || b[0] != typeNonce || b[1] != 4 || b[6] != typeLifetime || b[7] != 2 {
		return false
	}
	if b[8]|b[9] == 0 || len(name) >= digestComponentSize {
		return false
	}
	i.Name, i.Nonce, i.Lifetime = name, b[2:6:6], time.Duration(binary.BigEndian.Uint16(b[8:]))*time.Millisecond
	return true
}

func (d *Data) decodeFast(packet []byte) bool {
	const (
		meta      = "\x14\x06\x19\x04" // then four bytes of freshness
		signature = "\x16\x03\x1b\x01\x00\x17\x20"
		trailer   = len(signature) + len(Digest{})
	)
	name, b := cutName(unwrap(packet, typeData))
	end := len(b) - trailer
	if end < 8 || string(b[:4]) != meta || string(b[end:][:len(signature)]) != signature {
		return false
	}
	d.Name, d.Content = name, unwrap(b[8:end:end], typeContent)
	d.Freshness = time.Duration(binary.BigEndian.Uint32(b[4:])) * time.Millisecond
	return d.Content != nil
}
