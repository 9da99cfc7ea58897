package script

import (
	"encoding/binary"
	"fmt"
	"math"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/node/strategy"
)

// The body of a script's message is a list. Its bytes count as control traffic, so each
// element takes no more than a byte for its kind and then what a real protocol would need.
const (
	naturalElement  = iota // LEB128
	negativeElement        // LEB128 of its magnitude
	keyElement             // a natural number that is shorter in 8 bytes
	floatElement
	stringElement // its length, and its bytes
)

func encodeBody(list starlark.Iterable) (b []byte, err error) {
	for element := range starlark.Elements(list) {
		if b, err = appendElement(b, element); err != nil {
			return nil, err
		}
		if len(b) > strategy.MaxMessage {
			return nil, fmt.Errorf("a message holds at most %d bytes, and a key takes 9; send several", strategy.MaxMessage)
		}
	}
	return b, nil
}

func appendElement(b []byte, element starlark.Value) ([]byte, error) {
	switch v := element.(type) {
	case starlark.Int:
		if n, ok := v.Uint64(); ok && n >= 1<<56 {
			return binary.BigEndian.AppendUint64(append(b, keyElement), n), nil
		} else if ok {
			return binary.AppendUvarint(append(b, naturalElement), n), nil
		} else if n, ok := v.Int64(); ok {
			return binary.AppendUvarint(append(b, negativeElement), uint64(-n)), nil
		}
	case starlark.Float:
		return binary.BigEndian.AppendUint64(append(b, floatElement), math.Float64bits(float64(v))), nil
	case starlark.String:
		return append(binary.AppendUvarint(append(b, stringElement), uint64(len(v))), v...), nil
	}
	return nil, fmt.Errorf("a message is a list of strings and of numbers of up to 64 bits, and cannot hold %s", describe(element))
}

// decodeBody returns the elements before the first that is malformed.
func decodeBody(b []byte) (list starlark.Tuple) {
	for len(b) > 0 {
		element, size := readElement(b[0], b[1:])
		if element == nil {
			break
		}
		list, b = append(list, element), b[1+size:]
	}
	return list
}

func readElement(kind byte, b []byte) (element starlark.Value, size int) {
	switch n, size := binary.Uvarint(b); {
	case kind == keyElement && len(b) >= 8:
		return starlark.MakeUint64(binary.BigEndian.Uint64(b)), 8
	case kind == floatElement && len(b) >= 8:
		return starlark.Float(math.Float64frombits(binary.BigEndian.Uint64(b))), 8
	case size <= 0:
	case kind == naturalElement:
		return starlark.MakeUint64(n), size
	case kind == negativeElement:
		return starlark.MakeInt64(-int64(n)), size
	case kind == stringElement && n <= uint64(len(b)-size):
		return starlark.String(b[size:][:n]), size + int(n)
	}
	return nil, 0
}
