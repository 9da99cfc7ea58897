package ndn

import (
	"encoding/binary"
	"encoding/hex"
	"iter"
	"net/url"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"
)

const (
	typeName     = 7
	typeGeneric  = 8
	typeSegment  = 50
	typeVersion  = 54
	typeSequence = 58
)

// Name is the encoded components of a name, without the enclosing element.
// Equal names have equal bytes. Decoding a packet does not look inside its name.
type Name []byte

// Hash returns a hash of the name that is the same in every process.
func (n Name) Hash() uint64 { return xxhash.Sum64(n) }

// Prefixes yields the name's shorter prefixes, from that of one component up.
func (n Name) Prefixes() iter.Seq[Name] {
	return func(yield func(Name) bool) {
		for r := (reader{wire: n}); r.next() && len(r.rest()) > 0; {
			if !yield(n[:r.end]) {
				return
			}
		}
	}
}

// Valid reports whether n is a sequence of well-formed components.
func (n Name) Valid() bool {
	// Nearly all components are no digests, and have a type and a length of one byte each.
	at := 0
	for at+1 < len(n) && n[at]-3 < 250 && n[at+1] < 253 {
		at += 2 + int(n[at+1])
	}
	r := reader{wire: n, end: at}
	for r.next() {
		if r.typ == 0 || r.typ > 0xffff || r.typ <= typeParametersDigest && len(r.value()) != len(Digest{}) {
			return false
		}
	}
	return r.err == nil && at <= len(n)
}

// String returns the name as a URI path, such as /p0/42/seg=0, or in hex if it
// cannot be read.
func (n Name) String() string {
	name, ok := n.repaired()
	if !ok {
		return "0x" + hex.EncodeToString(n)
	}
	var components []string
	for r := (reader{wire: name}); r.next(); {
		components = append(components, formatComponent(r.typ, r.value()))
	}
	return "/" + strings.Join(components, "/")
}

// repaired returns n as a valid name. NDNd 1.5.3 writes the length of a component
// of 256 bytes or more as two plain bytes, without the marker that the
// specification puts before them; one such component is put right.
func (n Name) repaired() (Name, bool) {
	if n.Valid() {
		return n, true
	}
	for r := (reader{wire: n}); len(r.rest()) > 3; {
		if end := 3 + int(binary.BigEndian.Uint16(r.rest()[1:])); end >= 3+256 && end <= len(r.rest()) && Name(r.rest()[end:]).Valid() {
			typeEnd := r.end + 1
			return append(append(n[:typeEnd:typeEnd], 253), n[typeEnd:]...), true
		}
		if !r.next() {
			break
		}
	}
	return nil, false
}

var numberedComponents = map[uint64]string{typeSegment: "seg=", typeVersion: "v=", typeSequence: "seq="}

func formatComponent(typ uint64, value []byte) string {
	if number, ok := parseNumber(value); ok && numberedComponents[typ] != "" {
		return numberedComponents[typ] + strconv.FormatUint(number, 10)
	}
	if typ == typeGeneric {
		return url.PathEscape(string(value))
	}
	return strconv.FormatUint(typ, 10) + "=" + url.PathEscape(string(value))
}
