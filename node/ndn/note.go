package ndn

import (
	"encoding/binary"
	"math"
)

const (
	typeNote      = 856
	typeNotePick  = 128
	typeNoteScore = 130
	typeNoteList  = 132
)

// Note is the link header in which a strategy's routers tell each other things.
// The node that serves an Interest copies its Note to the Data. Fields that are
// zero take no room.
type Note struct {
	Pick  int     // a router, by its distance in hops from the consumer
	Score float64 // what that router was picked for
	List  List    // anything more
}

// MaxList is the most numbers that a List may hold.
const MaxList = 24

// List is a short, immutable list of numbers, each of single precision.
type List string

// NewList returns a list of the first MaxList numbers.
func NewList(numbers ...float64) List {
	var scratch [4 * MaxList]byte
	b := scratch[:0]
	for _, x := range numbers[:min(len(numbers), MaxList)] {
		b = binary.BigEndian.AppendUint32(b, math.Float32bits(float32(x)))
	}
	return List(b)
}

// Append appends the list's numbers to a slice.
func (l List) Append(numbers []float64) []float64 {
	for ; len(l) >= 4; l = l[4:] {
		numbers = append(numbers, float64(math.Float32frombits(binary.BigEndian.Uint32([]byte(l[:4])))))
	}
	return numbers
}

// Size returns the number of bytes that the note adds to a frame.
func (n *Note) Size() int {
	if *n == (Note{}) {
		return 0
	}
	var scratch [128]byte
	return len(n.append(scratch[:0]))
}

func (n *Note) append(b []byte) []byte {
	b = appendHead(b, typeNote, 0)
	start := len(b)
	if n.Pick != 0 {
		b = appendNumber(b, typeNotePick, uint64(n.Pick))
	}
	if n.Score != 0 {
		b = binary.BigEndian.AppendUint64(appendHead(b, typeNoteScore, 8), math.Float64bits(n.Score))
	}
	if n.List != "" {
		b = append(appendHead(b, typeNoteList, len(n.List)), n.List...)
	}
	b[start-1] = byte(len(b) - start)
	return b
}

func (n *Note) decode(value []byte) error {
	r := reader{wire: value}
	for r.next() {
		switch r.typ {
		case typeNotePick:
			n.Pick = int(min(r.number(), math.MaxInt32))
		case typeNoteScore:
			if n.Score = math.Float64frombits(binary.BigEndian.Uint64(r.sized(8))); math.IsNaN(n.Score) {
				r.fail(errNumber)
			}
		case typeNoteList:
			if n.List = List(r.value()); len(n.List) > 4*MaxList {
				r.fail(errNumber)
			}
		default:
			r.skip()
		}
	}
	return r.err
}
