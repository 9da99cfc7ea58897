package textfile

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"errors"
	"slices"
	"strings"
)

// Separator divides a line into cells. A space stands for any run of white space,
// and 0 for none: the line is one cell.
type Separator rune

// Separators are in the order to try them, the least likely within a cell first:
// a comma may be part of a number or a name, and a space part of any cell.
var Separators = []Separator{'\t', ';', '|', ',', ' '}

// Split returns a line's cells as a Splitter does, or nil in place of an error.
func (sep Separator) Split(line string) []string {
	cells, _ := new(Splitter).Split(line, sep)
	return cells
}

// Splitter splits many lines in the same memory.
type Splitter struct {
	cells  []string
	quoted bufio.Reader
}

// Split returns a line's cells, which are valid until the next call. It leaves out
// the space around them, and the empty ones at the end. Quotes are CSV's, in a
// line where some cell starts with one; in any other line they are text.
func (s *Splitter) Split(line string, sep Separator) (cells []string, err error) {
	switch sep {
	case 0:
		s.cells = append(s.cells[:0], line)
	case ' ':
		s.cells = slices.AppendSeq(s.cells[:0], strings.FieldsSeq(line))
	default:
		s.cells = slices.AppendSeq(s.cells[:0], strings.SplitSeq(line, string(sep)))
	}
	if strings.Contains(line, `"`) && slices.ContainsFunc(s.cells, startsWithQuote) {
		s.quoted.Reset(strings.NewReader(strings.TrimRight(line, " \t")))
		r := csv.NewReader(&s.quoted)
		r.Comma, r.TrimLeadingSpace = rune(cmp.Or(sep, '\t')), sep != '\t' // a leading tab ends an empty cell
		if s.cells, err = r.Read(); err != nil {
			return nil, errors.New(`the quotes do not pair up; put them around a whole cell, on one line, and write a quote within it as ""`)
		}
	}
	for i, cell := range s.cells {
		if s.cells[i] = strings.TrimSpace(cell); s.cells[i] != "" {
			cells = s.cells[:i+1]
		}
	}
	return cells, nil
}

func startsWithQuote(cell string) bool { return strings.HasPrefix(strings.TrimSpace(cell), `"`) }

// Header is a line read as the names of a table's columns.
type Header struct {
	Line
	Separator Separator
	Names     []string
	Commented bool // the line starts with #
}

// FindHeader tries each of a file's first lines with each separator, and returns
// the first reading of two or more names that passes the test. A header may follow
// a title, and may be in a comment.
func FindHeader(head []Line, test func(Header) bool) (_ Header, found bool) {
	for _, line := range head {
		text, commented := strings.CutPrefix(strings.TrimLeft(line.Text, " "), "#")
		for _, sep := range Separators {
			if h := (Header{line, sep, sep.Split(text), commented}); len(h.Names) > 1 && test(h) {
				return h, true
			}
		}
	}
	return Header{}, false
}
