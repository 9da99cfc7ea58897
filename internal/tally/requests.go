package tally

import (
	"encoding/binary"
	"errors"
	"time"
)

// Outcome is how a request ended.
type Outcome uint8

// The outcomes are those that Outcomes counts.
const (
	Failed Outcome = iota
	CacheHit
	OriginHit
	Aggregated
	Unclassified
)

// Request is a row of the request log: one chunk that a consumer asked for.
type Request struct {
	Due     time.Duration // from the start of the phase
	Object  uint64
	Chunk   int
	Outcome Outcome

	// Of a satisfied one alone.
	Server  int // 1 + the index of the node that the Data came from, or 0 if that is unknown
	Hops    int
	Latency time.Duration
}

// Append appends the request's fields to b, as LEB128 numbers.
func (r *Request) Append(b []byte) []byte {
	for _, n := range [...]uint64{uint64(r.Due), r.Object, uint64(r.Chunk), uint64(r.Outcome), uint64(r.Server), uint64(r.Hops), uint64(r.Latency)} {
		b = binary.AppendUvarint(b, n)
	}
	return b
}

// ReadRequests calls use with each of the requests that were appended to b.
func ReadRequests(b []byte, use func(Request)) error {
	for len(b) > 0 {
		var n [7]uint64
		for i := range n {
			var size int
			if n[i], size = binary.Uvarint(b); size <= 0 {
				return errors.New("the request log is damaged")
			}
			b = b[size:]
		}
		use(Request{time.Duration(n[0]), n[1], int(n[2]), Outcome(n[3]), int(n[4]), int(n[5]), time.Duration(n[6])})
	}
	return nil
}
