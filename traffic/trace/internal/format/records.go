package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/cachenet/cachenet/internal/textfile"
)

// records is how a binary file holds requests: each in so many bytes, with a time and a size.
type records struct {
	description string
	bytes       int
	parse       func(record []byte) (Request, error)
}

func (f records) open(in *bufio.Reader, o Options) *Reader {
	var buffered []byte // whole records, at the start of in's buffer
	number := 0
	read := func() (Request, error) {
		if number++; len(buffered) == 0 {
			all, err := in.Peek(in.Size())
			buffered = all[:len(all)-len(all)%f.bytes]
			switch {
			case len(buffered) > 0:
				_, _ = in.Discard(len(buffered)) // they were peeked at, and stay valid until the next Peek
			case !errors.Is(err, io.EOF):
				return Request{}, textfile.AtLine(number, textfile.Damaged(err))
			case len(all) == 0:
				return Request{}, io.EOF
			default:
				_, _ = in.Discard(len(all)) // likewise
				return Request{Line: number}, damage{fmt.Errorf("the last record has %d bytes, not %d, so the file is cut short or of another format", len(all), f.bytes)}
			}
		}
		request, err := f.parse(buffered[:f.bytes])
		request.Line, buffered = number, buffered[f.bytes:]
		return request, err
	}
	return &Reader{Layout: Layout{true, true, f.description}, options: o, unit: "record", read: read}
}
