package format

import (
	"encoding/binary"
	"math"
	"time"
)

// oracleGeneral is libCacheSim's format: in little-endian order, the time in seconds
// (32 bits), the object (64), its size (32), and the number of its next request (64).
//
// It has no magic number. Its signs are times in order, sizes, and a last field
// that is always a plausible number of a request, or the mark for "never again".
func oracleGeneral(start []byte) (_ records, recognised bool) {
	f := records{`libCacheSim's oracleGeneral: time, object, size, "next access" (ignored)`, 24, parseOracleGeneral}
	var count, backwards, sized int
	for last := time.Duration(0); len(start) >= f.bytes; start, count = start[f.bytes:], count+1 {
		if next := int64(binary.LittleEndian.Uint64(start[16:])); next != math.MaxInt64 && (next < -2 || next >= 1<<40) {
			return f, false
		}
		r, err := parseOracleGeneral(start)
		if err == nil {
			sized++
		}
		if r.At < last {
			backwards++
		}
		last = r.At
	}
	return f, sized > 0 && 4*backwards < count
}

func parseOracleGeneral(record []byte) (r Request, err error) {
	r.At = time.Duration(binary.LittleEndian.Uint32(record)) * time.Second
	r.Object, r.Hashed = numberedObject(binary.LittleEndian.Uint64(record[4:]))
	if r.Size = int(binary.LittleEndian.Uint32(record[12:])); r.Size == 0 {
		err = leftOut("libCacheSim does not replay a size of 0 either")
	}
	return r, err
}
