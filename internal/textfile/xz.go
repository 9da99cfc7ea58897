package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// xzReader checks that a file ends with the format's footer. The library does
// not: it takes a file that is cut between two blocks for a whole one.
type xzReader struct {
	content io.Reader
	packed  lastBytes
}

func openXZ(file io.Reader) (_ io.Reader, err error) {
	r := new(xzReader)
	r.content, err = xz.NewReader(bufio.NewReader(io.TeeReader(file, &r.packed)))
	return r, err
}

func (r *xzReader) Read(p []byte) (int, error) {
	n, err := r.content.Read(p)
	if errors.Is(err, io.EOF) && string(r.packed[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// lastBytes keeps the end of what is written to it, without the zeros that pad it.
type lastBytes [2]byte

func (l *lastBytes) Write(p []byte) (int, error) {
	end := bytes.TrimRight(p, "\x00")
	for _, b := range end[max(0, len(end)-len(l)):] {
		l[0], l[1] = l[1], b
	}
	return len(p), nil
}
