// Package extsort sorts more records than fit in memory: it writes sorted runs to
// a temporary file, and merges them in reading.
package extsort

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"slices"
)

// Sorter orders records by key. Those with equal keys keep their order.
type Sorter struct {
	memory  int
	entries []entry
	values  []byte // each after its length

	file *os.File // nil while all fits in memory
	ends []int64  // of the runs in the file
}

type entry struct {
	key    uint64
	offset int // in values
}

const entryBytes = 16

// New returns a Sorter that holds about so many bytes of records in memory.
func New(memory int) *Sorter { return &Sorter{memory: memory} }

// Add copies a record.
func (s *Sorter) Add(key uint64, value []byte) error {
	s.entries = append(s.entries, entry{key, len(s.values)})
	s.values = append(binary.AppendUvarint(s.values, uint64(len(value))), value...)
	if len(s.values)+entryBytes*len(s.entries) < s.memory {
		return nil
	}
	return s.spill()
}

// Finish comes after the last Add.
func (s *Sorter) Finish() error {
	if s.file == nil {
		s.sort()
		return nil
	}
	err := s.spill()
	s.entries, s.values = nil, nil
	return err
}

// Close frees the disk space at once. Without it, the garbage collector does.
func (s *Sorter) Close() {
	if s.file != nil {
		_ = s.file.Close() // its content is no longer wanted
	}
}

func (s *Sorter) sort() {
	slices.SortFunc(s.entries, func(a, b entry) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return a.offset - b.offset
	})
}

func (s *Sorter) value(e entry) []byte {
	length, n := binary.Uvarint(s.values[e.offset:])
	return s.values[e.offset+n:][:length]
}

func (s *Sorter) spill() (err error) {
	if s.file == nil {
		if s.file, err = unnamedFile(); err != nil {
			return diskError(err)
		}
	}
	s.sort()
	out := bufio.NewWriterSize(s.file, 1<<16)
	var last uint64
	for _, e := range s.entries {
		value := s.value(e)
		b := binary.AppendUvarint(binary.AppendUvarint(out.AvailableBuffer(), e.key-last), uint64(len(value)))
		_, _ = out.Write(append(b, value...)) // Flush reports it
		last = e.key
	}
	if err := out.Flush(); err != nil {
		return diskError(err)
	}
	end, err := s.file.Seek(0, io.SeekCurrent)
	s.entries, s.values, s.ends = s.entries[:0], s.values[:0], append(s.ends, end)
	return err
}

func diskError(err error) error {
	return fmt.Errorf("sorting needs a temporary file: %w; set TMPDIR to a folder with free space", err)
}

// removedFile returns a temporary file that has already lost its name.
func removedFile() (*os.File, error) {
	file, err := os.CreateTemp("", "cachenet-sort-")
	if err != nil {
		return nil, err
	}
	return file, os.Remove(file.Name())
}
