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
// A Server takes no more bytes, so that logging it changes no result: see namesServer.
type Trip struct {
	// Hops counts the links crossed, this one included: from the consumer on
	// an Interest, from the source on Data. It is 0 if the header is absent.
	Hops int
	// Room is the summed cache size of the routers that the Interest passed.
	Room int

	// The rest is for Data alone.
	Source Source
	Server uint32 // the node that the Data came from, below 1<<23; 0 unless requests are logged or steered
	Path   int    // routers between the consumer and the serving node
	Below  int    // the receiver's place among those, from 1 below the serving node
}

const lagSize = 4

// In a Trip with a Server, the four bytes of lag hold the bit namesServer, the Server's 18
// high bits, and the lag as a floating-point number of 13 bits. The Server's low bits lie
// above the Source, in its byte.
const (
	namesServer   = 1 << 31
	sourceBits    = 2
	lowServerBits = 5
	shortLagBits  = 13
	mantissaBits  = 8
)

func (t *Trip) append(b []byte) []byte {
	b = append(b, 253, typeTrip>>8, typeTrip&0xff, 0, 0, 0, 0, 0) // the type, the length and the lag
	start := len(b) - lagSize
	b = binary.AppendUvarint(b, uint64(t.Hops))
	b = binary.AppendUvarint(b, uint64(t.Room))
	if t.Below > 0 {
		if t.Server != 0 {
			binary.BigEndian.PutUint32(b[start:], namesServer|t.Server>>lowServerBits<<shortLagBits)
		}
		b = append(b, byte(t.Source)|byte(t.Server%(1<<lowServerBits))<<sourceBits)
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
	lag := binary.BigEndian.Uint32(value)
	value = value[lagSize:]
	for i := 0; i < len(fields) && len(value) > 0; i++ {
		n, size := binary.Uvarint(value)
		if size <= 0 || n > 1<<60 {
			return errNumber
		}
		fields[i], value = int(n), value[size:]
	}
	var server uint32
	if lag >= namesServer && fields[2] < 1<<(sourceBits+lowServerBits) {
		server = (lag-namesServer)>>shortLagBits<<lowServerBits | uint32(fields[2])>>sourceBits
		fields[2] %= 1 << sourceBits
	}
	if fields[0] == 0 || fields[2] > int(Aggregated) {
		return errNumber
	}
	if t.Hops, t.Room = fields[0], fields[1]; fields[4] > 0 {
		t.Source, t.Server, t.Path, t.Below = Source(fields[2]), server, fields[3], fields[4]
	}
	return nil
}

// SetLag writes into an encoded frame how far behind its ideal time the host
// has put it, up to about 35 minutes: to the microsecond, or beside a Server to
// within 0.4%. A frame without a Trip is left as it is.
func SetLag(frame []byte, lag time.Duration) {
	field := lagField(frame)
	if field == nil {
		return
	}
	value := uint32(min(max(lag.Microseconds(), 0), math.MaxInt32))
	if old := binary.BigEndian.Uint32(field); old >= namesServer {
		exponent := max(bits.Len32(value)-mantissaBits, 0)
		value = old>>shortLagBits<<shortLagBits | uint32(exponent)<<mantissaBits | value>>exponent
	}
	binary.BigEndian.PutUint32(field, value)
}

// Lag returns what SetLag wrote.
func Lag(frame []byte) time.Duration {
	field := lagField(frame)
	if field == nil {
		return 0
	}
	value := binary.BigEndian.Uint32(field)
	if value >= namesServer {
		exponent := value % (1 << shortLagBits) >> mantissaBits
		value = value%(1<<mantissaBits)<<exponent + 1<<exponent/2 // the middle of what was cut off
	}
	return time.Duration(value) * time.Microsecond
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
