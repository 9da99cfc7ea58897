package format

import (
	"encoding/binary"
	"errors"
	"math"
	"time"
)

// vscsiVersion says where the fields of a record start.
type vscsiVersion struct {
	number                            byte
	bytes, version, size, block, time int
}

var vscsiVersions = []vscsiVersion{
	{number: 1, bytes: 32, version: 15, size: 4, block: 16, time: 24},
	{number: 2, bytes: 40, version: 3, size: 8, block: 16, time: 24},
}

// vscsi is VMware's trace of disk commands, as libCacheSim reads it: the object is
// the first block, and writes are requests too. Every record has the version's number.
func vscsi(start []byte) (_ records, recognised bool) {
	v := vscsiVersions[0]
	for _, other := range vscsiVersions {
		if other.fits(start) {
			v, recognised = other, true
		}
	}
	return records{`vscsi: time, object, size, "command" (ignored)`, v.bytes, v.parse}, recognised
}

func (v vscsiVersion) fits(start []byte) bool {
	count := 0
	for ; len(start) >= v.bytes; start, count = start[v.bytes:], count+1 {
		if _, err := v.parse(start); err != nil {
			return false
		}
	}
	return count >= 2
}

func (v vscsiVersion) parse(record []byte) (r Request, _ error) {
	microseconds := binary.LittleEndian.Uint64(record[v.time:])
	if record[v.version] != v.number || microseconds > math.MaxInt64/1000 {
		return r, damage{errors.New("is not a vscsi record")}
	}
	r.At, r.Size = time.Duration(microseconds)*time.Microsecond, int(binary.LittleEndian.Uint32(record[v.size:]))
	r.Object, r.Hashed = numberedObject(binary.LittleEndian.Uint64(record[v.block:]))
	return r, nil
}
