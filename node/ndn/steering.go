package ndn

import "encoding/binary"

const (
	typeLeg    = 860
	typeErrand = 864
)

// Leg is the link header of an Interest that is not simply on its way from a
// consumer to the origin. Data and Nacks echo it.
type Leg struct {
	Step   int  // the times that the request's destination has changed
	Target int  // the router that it is heading for, or 0 for the origin
	Own    bool // a router made the request for itself
}

// Errand is the link header of Data that nobody asked for: a strategy's message,
// or a chunk that is pushed. From is 0 if the header is absent.
type Errand struct {
	From int // the router that sent it
	To   int // the router that a chunk is for; 0 for a message
	// Reach is how many hops from its sender a message may go. For a chunk, it is
	// how many pushes in a row, each evicting the next, led to this one.
	Reach int
}

func (l *Leg) append(b []byte) []byte {
	own := 0
	if l.Own {
		own = 1
	}
	return appendTriple(b, typeLeg, [3]int{l.Step, l.Target, own})
}

func (r *reader) leg() Leg {
	n := r.triple()
	return Leg{n[0], n[1], n[2] != 0}
}

func (e *Errand) append(b []byte) []byte {
	return appendTriple(b, typeErrand, [3]int{e.From, e.To, e.Reach})
}

func (r *reader) errand() Errand {
	n := r.triple()
	return Errand{n[0], n[1], n[2]}
}

// appendTriple appends an element of three unsigned LEB128 numbers.
func appendTriple(b []byte, typ uint64, numbers [3]int) []byte {
	b = appendHead(b, typ, 0)
	start := len(b)
	for _, n := range numbers {
		b = binary.AppendUvarint(b, uint64(n))
	}
	b[start-1] = byte(len(b) - start)
	return b
}

func (r *reader) triple() (numbers [3]int) {
	value := r.value()
	for i := range numbers {
		n, size := binary.Uvarint(value)
		if size <= 0 || n > 1<<30 {
			r.fail(errNumber)
			break
		}
		numbers[i], value = int(n), value[size:]
	}
	return numbers
}
