package mgmt

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/cachenet/cachenet/node/ndn"
)

// The types of the packet format, and of control commands. Each dataset numbers its own from 128.
const (
	typeName    = 7
	typeGeneric = 8
	typeSegment = 50
	typeVersion = 54

	typeControlResponse   = 101
	typeStatusCode        = 102
	typeStatusText        = 103
	typeControlParameters = 104
	typeFaceID            = 105
	typeCost              = 106
	typeStrategy          = 107
	typeFlags             = 108
	typeExpirationPeriod  = 109
	typeOrigin            = 111
	typeURI               = 114
)

// Management is rare, so unlike package ndn this code allocates freely, and reads like the
// protocol's grammar. All of the protocol's types fit in a byte.

func block(typ byte, parts ...[]byte) []byte {
	value := slices.Concat(parts...)
	switch size := len(value); {
	case size < 253:
		return append([]byte{typ, byte(size)}, value...)
	case size <= math.MaxUint16:
		return append(binary.BigEndian.AppendUint16([]byte{typ, 253}, uint16(size)), value...)
	default:
		return append(binary.BigEndian.AppendUint32([]byte{typ, 254}, uint32(size)), value...)
	}
}

func text(typ byte, s string) []byte { return block(typ, []byte(s)) }

func number[N int | int64 | uint64](typ byte, n N) []byte {
	size := 1
	for size < 8 && uint64(n)>>(8*size) != 0 {
		size *= 2
	}
	return block(typ, binary.BigEndian.AppendUint64(nil, uint64(n))[8-size:])
}

func name(components ...string) (n ndn.Name) {
	for _, c := range components {
		n = append(n, text(typeGeneric, c)...)
	}
	return n
}

// element is one that was read. Its type is 253 or more for any that does not fit in a byte.
type element struct {
	typ   byte
	value []byte
}

// split reads a sequence of elements.
func split(wire []byte) (elements []element, ok bool) {
	for len(wire) > 0 {
		size, whole, _ := ndn.SplitStream(wire, true)
		if size == 0 {
			return nil, false
		}
		elements, wire = append(elements, element{wire[0], afterVarNumber(afterVarNumber(whole))}), wire[size:]
	}
	return elements, true
}

func afterVarNumber(b []byte) []byte {
	if b[0] < 253 {
		return b[1:]
	}
	return b[1+2<<(b[0]-253):]
}

// inside reads the elements within the wire's only one, which must be of the given type.
func inside(wire []byte, typ byte) ([]element, bool) {
	if outer, _ := split(wire); len(outer) == 1 && outer[0].typ == typ {
		return split(outer[0].value)
	}
	return nil, false
}

func (e element) number() (n uint64, ok bool) {
	for _, b := range e.value {
		n = n<<8 | uint64(b)
	}
	return n, slices.Contains([]int{1, 2, 4, 8}, len(e.value))
}
