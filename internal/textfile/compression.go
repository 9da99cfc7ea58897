package textfile

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
)

// otherArchive matches the start of a zstd, xz, bzip2 or zip file, in hexadecimal.
var otherArchive = regexp.MustCompile(`^(28b52ffd|fd377a58|425a683.3141|504b0304)`)

// decompress knows a compressed file by its first bytes, not by its name.
func decompress(file io.Reader) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(file, maxLineBytes)
	// An error in peeking comes again in reading.
	if head, _ := in.Peek(2); string(head) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("its gzip header is damaged: %w", err)
		}
		in = bufio.NewReaderSize(unzipped, maxLineBytes)
	}
	if head, _ := in.Peek(6); otherArchive.MatchString(fmt.Sprintf("%x", head)) {
		return nil, errors.New("is a workbook or an archive other than gzip; unpack it, or save it as CSV")
	}
	return in, nil
}

func damaged(err error) error { return fmt.Errorf("the file is damaged or cut short: %w", err) }
