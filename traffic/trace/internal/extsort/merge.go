package extsort

import (
	"bufio"
	"container/heap"
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

// Read returns a function that yields the records in order, and then io.EOF. A
// value is valid until the next call. Several may read at once, after Finish.
func (s *Sorter) Read() func() (key uint64, value []byte, err error) {
	if s.file != nil {
		return s.merge()
	}
	rest := s.entries
	return func() (uint64, []byte, error) {
		if len(rest) == 0 {
			return 0, nil, io.EOF
		}
		e := rest[0]
		rest = rest[1:]
		return e.key, s.value(e), nil
	}
}

func (s *Sorter) merge() func() (uint64, []byte, error) {
	var open runs
	var start int64
	var failed error
	for i, end := range s.ends {
		r := &run{number: i, in: bufio.NewReaderSize(io.NewSectionReader(s.file, start, end-start), min(1<<16, s.memory/len(s.ends)))}
		if start < end {
			open, failed = append(open, r), errors.Join(failed, r.advance())
		}
		start = end
	}
	heap.Init(&open)
	var value []byte
	return func() (uint64, []byte, error) {
		if failed != nil {
			return 0, nil, diskError(failed)
		} else if len(open) == 0 {
			return 0, nil, io.EOF
		}
		first := open[0]
		key := first.key
		value, first.value = first.value, value
		if _, err := first.in.Peek(1); errors.Is(err, io.EOF) {
			heap.Pop(&open)
		} else {
			failed = first.advance()
			heap.Fix(&open, 0)
		}
		return key, value, nil
	}
}

// run is a sorted part of the file, and its next record.
type run struct {
	number int
	in     *bufio.Reader
	key    uint64
	value  []byte
}

func (r *run) advance() error {
	step, err := binary.ReadUvarint(r.in)
	if err != nil {
		return err
	}
	length, err := binary.ReadUvarint(r.in)
	if err != nil {
		return err
	}
	r.key, r.value = r.key+step, slices.Grow(r.value[:0], int(length))[:length]
	_, err = io.ReadFull(r.in, r.value)
	return err
}

// runs is a heap, with the earlier run first among equal keys.
type runs []*run

func (h *runs) Len() int      { return len(*h) }
func (h *runs) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *runs) Push(any)      { panic("runs are only removed") }

func (h *runs) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	return a.key < b.key || a.key == b.key && a.number < b.number
}

func (h *runs) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
