package textfile

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"regexp"

	"github.com/klauspost/compress/zstd"
)

// containers is what a file may be packed in, each known by its first bytes, in
// hexadecimal. Those that cannot be opened are here to be refused by name.
var containers = []struct {
	name  string
	start *regexp.Regexp
	open  func(io.Reader) (io.Reader, error)
}{
	{"gzip", regexp.MustCompile(`^1f8b08`), func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }},
	// pzstd starts with a skippable frame. A lone decoder has no goroutines, so it needs no Close.
	{"zstd", regexp.MustCompile(`^(28b52ffd|5.2a4d18....0000)`), func(r io.Reader) (io.Reader, error) {
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderLowmem(false))
	}},
	{"xz", regexp.MustCompile(`^fd377a585a00`), openXZ},
	{"bzip2", regexp.MustCompile(`^425a683.(3141|1772)`), func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	{"a workbook or a zip archive", regexp.MustCompile(`^(504b0304|d0cf11e0a1b1)`), nil},
	{"a tar archive", regexp.MustCompile(`^.{514}7573746172(00|202000)`), nil},
	{"a 7z archive", regexp.MustCompile(`^377abcaf271c`), nil},
	{"compressed with lz4", regexp.MustCompile(`^04224d18[4-7]`), nil},
	{"compressed with compress (.Z)", regexp.MustCompile(`^1f9d90`), nil},
	{"a Parquet file", regexp.MustCompile(`^5041523115`), nil},
}

// Decompress returns a file's content. It knows gzip, zstd, xz and bzip2 by their
// first bytes, not by the file's name. An error in reading is for Damaged.
func Decompress(file io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(file, maxLineBytes)
	start := hexStart(in)
	for _, c := range containers {
		if !c.start.MatchString(start) {
			continue
		}
		if c.open == nil {
			return nil, fmt.Errorf("is %s; unpack it, or save it as CSV. gzip, zstd, xz and bzip2 are read as they are", c.name)
		}
		content, err := c.open(in)
		if err != nil {
			return nil, fmt.Errorf("its %s header is damaged: %w", c.name, err)
		}
		in = bufio.NewReaderSize(&firstError{Reader: content}, maxLineBytes)
		start = hexStart(in)
	}
	return in, nil
}

func hexStart(in *bufio.Reader) string {
	head, _ := in.Peek(265) // an error in peeking comes again in reading
	return fmt.Sprintf("%x", head)
}

// firstError repeats a reader's first error. Some decoders follow theirs with
// io.EOF, so a damaged file would seem whole after a Peek.
type firstError struct {
	io.Reader
	err error
}

func (r *firstError) Read(p []byte) (n int, _ error) {
	if r.err == nil {
		n, r.err = r.Reader.Read(p)
	}
	return n, r.err
}

// Damaged explains an error in reading a file's content.
func Damaged(err error) error { return fmt.Errorf("the file is damaged or cut short: %w", err) }
