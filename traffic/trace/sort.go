package trace

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/traffic/trace/internal/extsort"
	"github.com/cachenet/cachenet/traffic/trace/internal/format"
)

// sorted is the requests of a file that is not in order of time.
type sorted struct {
	*extsort.Sorter
	early    int           // those with an earlier time than the one before
	first    int           // the line of the first of them
	furthest time.Duration // the longest step back
}

// signBit makes keys of times, which may be negative.
const signBit = 1 << 63

// sortByTime keeps the file's order among equal times.
func sortByTime(ctx context.Context, r *format.Reader) (*sorted, error) {
	s := &sorted{Sorter: extsort.New(sortMemory)}
	var value []byte
	for last := time.Duration(math.MinInt64); ctx.Err() == nil; {
		q, err := r.Next()
		if errors.Is(err, io.EOF) {
			return s, s.Finish()
		}
		if value = appendRequest(value[:0], q); err == nil {
			err = s.Add(uint64(q.At)^signBit, value)
		}
		if err != nil {
			s.Close()
			return nil, err
		}
		if q.At < last {
			if s.early++; s.early == 1 {
				s.first = q.Line
			}
			s.furthest = max(s.furthest, last-q.At)
		}
		last = q.At
	}
	s.Close()
	return nil, context.Cause(ctx)
}

func (s *sorted) note() string {
	return fmt.Sprintf("is sorted by time, since time goes back at %s, by up to %v; the first is line %d", words.Count(s.early, "request"), s.furthest, s.first)
}

func (s *sorted) requests() func() (format.Request, error) {
	next := s.Read()
	return func() (format.Request, error) {
		key, value, err := next()
		if err != nil {
			return format.Request{}, err
		}
		return parseRequest(time.Duration(key^signBit), value), nil
	}
}

func appendRequest(b []byte, q format.Request) []byte {
	var hashed uint64
	if q.Hashed {
		hashed = 1
	}
	for _, n := range [...]uint64{q.Object, uint64(q.Size), uint64(q.Line), hashed} {
		b = binary.AppendUvarint(b, n)
	}
	return append(b, q.Consumer...)
}

func parseRequest(at time.Duration, b []byte) format.Request {
	var numbers [4]uint64
	for i := range numbers {
		n, length := binary.Uvarint(b)
		numbers[i], b = n, b[length:]
	}
	return format.Request{At: at, Object: numbers[0], Size: int(numbers[1]), Line: int(numbers[2]), Hashed: numbers[3] == 1, Consumer: string(b)}
}
