package trace

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

// Record is one request of a trace. What the trace has no column for is zero.
type Record struct {
	At       time.Duration // from the start of the trace
	Object   uint64
	Consumer string
	Size     int // bytes

	line   int
	hashed bool // the object is a name, not a number
}

// ParseFormat checks a value for Source.Format, and returns its usual spelling.
func ParseFormat(name string) (string, error) { return format.ParseName(name) }

// open starts to read a file's requests, in the file's order.
func (s Source) open(file io.Reader) (*format.Reader, error) {
	r, err := format.Open(file, format.Options{Path: s.Path, Format: s.Format, Columns: s.Columns, SkipDamaged: s.SkipDamaged})
	if err != nil {
		return nil, textfile.InFile(s.Path, err)
	}
	return r, nil
}

var errUnsorted = errors.New("time goes backwards")

// reader makes records of requests that are in order of time. Its errors name the
// file and the line.
type reader struct {
	path   string
	read   func() (format.Request, error)
	phases *Phases // if the file gives them; its times then count from 0

	started    bool
	zero, last time.Duration // the trace's start, and its latest time
}

// next returns io.EOF after the last record.
func (r *reader) next() (Record, error) {
	q, err := r.read()
	if err != nil {
		if !errors.Is(err, io.EOF) {
			err = textfile.InFile(r.path, err)
		}
		return Record{}, err
	}
	if !r.started && r.phases == nil {
		r.zero, r.last = q.At, q.At
	}
	switch {
	case r.phases != nil && q.At < 0:
		err = errors.New("time: is before 0, where an exported trace starts")
	case q.At < r.last:
		err = errUnsorted
	case uint64(q.At-r.zero) > uint64(format.MaxSpan):
		err = fmt.Errorf("time: is over %d years after the earliest; if it is not in seconds, call the column time_ms, time_us or time_ns", format.MaxSpan/(365*24*time.Hour))
	}
	if err != nil {
		return Record{}, textfile.InFile(r.path, textfile.AtLine(q.Line, err))
	}
	r.started, r.last = true, q.At
	return Record{q.At - r.zero, q.Object, q.Consumer, q.Size, q.Line, q.Hashed}, nil
}
