package ndn

import (
	"encoding/binary"
	"math"
	"math/bits"
	"time"
)

// typeTrip is, like typeNote, an unassigned header type that stock forwarders
// ignore and strip.
const typeTrip = 852

// Source says what answered a request.
type Source uint8

// Unknown is the source of Data that a stock forwarder has handled.
const (
	Unknown Source = iota
	Origin
	Cache
	Aggregated
)

// Trip is the link header with which the testbed follows a packet. Its value is
// four bytes of lag (see SetLag), then the fields as unsigned LEB128 numbers.
type Trip struct {
	// Hops counts the links crossed, this one included: from the consumer on
	// an Interest, from the source on Data. It is 0 if the header is absent.
	Hops int
	// Room is the summed cache size of the routers that the Interest passed.
	Room int

	// The rest is for Data alone.
	Source Source
	Path   int // routers between the consumer and the serving node
	Below  int // the receiver's place among those, from 1 below the serving node
}

const lagSize = 4

func (t *Trip) append(b []byte) []byte {
	b = append(b, 253, typeTrip>>8, typeTrip&0xff, 0, 0, 0, 0, 0) // the type, the length and the lag
	start := len(b) - lagSize
	b = binary.AppendUvarint(b, uint64(t.Hops))
	b = binary.AppendUvarint(b, uint64(t.Room))
	if t.Below > 0 {
		b = append(b, byte(t.Source))
		b = binary.AppendUvarint(b, uint64(t.Path))
		b = binary.AppendUvarint(b, uint64(t.Below))
	}
	b[start-1] = byte(len(b) - start)
	return b
}

func (t *Trip) size() int {
	switch size := 4 + lagSize + uvarintSize(t.Hops) + uvarintSize(t.Room); {
	case t.Hops == 0:
		return 0
	case t.Below > 0:
		return size + 1 + uvarintSize(t.Path) + uvarintSize(t.Below)
	default:
		return size
	}
}

func uvarintSize(n int) int { return (bits.Len64(uint64(n)|1)*9 + 64) >> 6 }

func (t *Trip) decode(value []byte) error {
	if len(value) <= lagSize {
		return errTruncated
	}
	var fields [5]int
	value = value[lagSize:]
	for i := 0; i < len(fields) && len(value) > 0; i++ {
		n, size := binary.Uvarint(value)
		if size <= 0 || n > 1<<60 {
			return errNumber
		}
		fields[i], value = int(n), value[size:]
	}
	if fields[0] == 0 || fields[2] > int(Aggregated) {
		return errNumber
	}
	if t.Hops, t.Room = fields[0], fields[1]; fields[4] > 0 {
		t.Source, t.Path, t.Below = Source(fields[2]), fields[3], fields[4]
	}
	return nil
}

// SetLag writes into an encoded frame how far behind its ideal time the host
// has put it, up to about 71 minutes. A frame without a Trip is left as it is.
func SetLag(frame []byte, lag time.Duration) {
	if field := lagField(frame); field != nil {
		binary.BigEndian.PutUint32(field, uint32(min(max(lag.Microseconds(), 0), math.MaxUint32)))
	}
}

// Lag returns what SetLag wrote.
func Lag(frame []byte) time.Duration {
	if field := lagField(frame); field != nil {
		return time.Duration(binary.BigEndian.Uint32(field)) * time.Microsecond
	}
	return 0
}

func lagField(frame []byte) []byte {
	r := reader{wire: frame}
	for r.enter(typeFrame); r.next(); {
		if r.typ == typeTrip && len(r.value()) >= lagSize {
			return r.value()[:lagSize]
		}
	}
	return nil
}
