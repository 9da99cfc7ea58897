package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

const maxLineBytes = 1 << 16

// Line is a line that is not blank, without its line end.
type Line struct {
	Number int // from 1, counting blank lines
	Text   string
}

// isBlank is true of a spreadsheet's empty row too, and of the ^Z that ends a DOS file.
func isBlank(text string) bool { return strings.TrimLeft(text, " \t;|,\"\x1a") == "" }

// Lines splits a text from ReadAll.
func Lines(text string) (lines []Line) {
	for i, line := range strings.Split(text, "\n") {
		if !isBlank(line) {
			lines = append(lines, Line{i + 1, line})
		}
	}
	return lines
}

// Scanner streams a file's lines, in UTF-8 and with normalized spaces.
type Scanner struct {
	KeepSpaces bool // do not normalize them

	in   *bufio.Scanner
	read int // lines so far
}

// NewScanner starts to read a file.
func NewScanner(file io.Reader) (*Scanner, error) {
	in, err := Decompress(file)
	if err != nil {
		return nil, err
	}
	s := &Scanner{in: bufio.NewScanner(decodeUTF16(in))}
	s.in.Buffer(make([]byte, maxLineBytes), maxLineBytes)
	s.in.Split(splitLines)
	return s, nil
}

// splitLines ends a line at LF, CRLF or CR.
func splitLines(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if i := bytes.IndexAny(data, "\r\n"); i >= 0 && i+1 < len(data) && data[i] == '\r' && data[i+1] != '\n' {
		return i + 1, data[:i], nil
	}
	return bufio.ScanLines(data, atEOF)
}

// Next returns io.EOF after the last line. Any other error has been through AtLine.
func (s *Scanner) Next() (Line, error) {
	for s.in.Scan() && s.in.Err() == nil {
		s.read++
		text := decodeLine(s.in.Text())
		switch normal := NormalizeSpaces(text); {
		case isBlank(normal):
		case s.KeepSpaces:
			return Line{s.read, text}, nil
		default:
			return Line{s.read, normal}, nil
		}
	}
	switch err := s.in.Err(); {
	case err == nil:
		return Line{}, io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		return Line{}, AtLine(s.read+1, fmt.Errorf("is over %d bytes long; write one record a line", maxLineBytes))
	default:
		return Line{}, AtLine(s.read+1, Damaged(err))
	}
}
