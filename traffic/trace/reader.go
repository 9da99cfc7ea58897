package trace

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/textfile"
)

// maxSpan bounds the time that a trace covers, far from any overflow.
const maxSpan = 20 * 365 * 24 * time.Hour

var errEmpty = errors.New("the trace has no requests")

// Record is one request of a trace. What the trace has no column for is zero.
type Record struct {
	At       time.Duration // from the start of the trace
	Object   uint64
	Consumer string
	Size     int // bytes

	line   int
	hashed bool // the object is a name, not a number
}

// reader yields the records of a file. Its errors name the file and the line.
type reader struct {
	path  string
	lines *textfile.Scanner
	head  []textfile.Line // read to find the layout, and not yet parsed
	layout
	splitter textfile.Splitter
	times    timeParser
	phases   *Phases // if the file gives them

	zero, last time.Duration // the trace's start, and its latest time
	lastLine   int           // that of the latest time, or 0
}

func newReader(s Source, file io.Reader) (*reader, error) {
	names, err := parseColumns(s.Columns)
	if err != nil {
		return nil, err
	}
	r := &reader{path: s.Path}
	if r.lines, err = textfile.NewScanner(file); err == nil {
		r.head, err = r.readHead()
	}
	if err == nil {
		r.layout, err = findLayout(r.head, names)
	}
	if err != nil {
		return nil, textfile.InFile(s.Path, err)
	}
	r.head = slices.DeleteFunc(r.head, func(l textfile.Line) bool { return l.Number <= r.header.Number })
	r.times = timeParser{unit: r.unit, decimalComma: r.separator != ','}
	return r, nil
}

// readHead returns enough of the first lines to tell the layout by.
func (r *reader) readHead() (head []textfile.Line, _ error) {
	const enough, maxComments = 20, 1000
	for others := 0; others < enough; {
		l, err := r.nextLine()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if text, ok := strings.CutPrefix(l.Text, phasesPrefix); ok && others == 0 {
			if r.phases, err = parsePhases(text); err != nil {
				return nil, textfile.AtLine(l.Number, err)
			}
		}
		if !isComment(l) {
			head, others = append(head, l), others+1
		} else if len(head) < maxComments {
			head = append(head, l)
		}
	}
	return head, nil
}

func (r *reader) nextLine() (l textfile.Line, err error) {
	if len(r.head) > 0 {
		l, r.head = r.head[0], r.head[1:]
	} else if l, err = r.lines.Next(); strings.IndexByte(l.Text, 0) >= 0 {
		err = textfile.AtLine(l.Number, errors.New("is not text; convert the trace to CSV"))
	}
	return l, err
}

// next returns io.EOF after the last record.
func (r *reader) next() (record Record, err error) {
	l, err := r.nextLine()
	// Files that were joined have the header again.
	for err == nil && (isComment(l) || l.Text == r.header.Text) {
		l, err = r.nextLine()
	}
	if err == nil {
		if record, err = r.parse(l); err != nil {
			err = textfile.AtLine(l.Number, err)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = textfile.InFile(r.path, err)
	}
	return record, err
}

func (r *reader) parse(l textfile.Line) (record Record, err error) {
	cells, err := r.splitter.Split(l.Text, r.separator)
	if err != nil {
		return record, err
	}
	if len(cells) > len(r.names) {
		return record, fmt.Errorf("has %d columns, not %d; put a cell that holds %q in quotes", len(cells), len(r.names), string(r.separator))
	}
	var values [noRole]string
	for role, i := range r.index {
		if i >= len(cells) || i >= 0 && cells[i] == "" {
			return record, fmt.Errorf("has no %s; the columns are %s", roles[role], r.describe())
		} else if i >= 0 {
			values[role] = cells[i]
		}
	}
	record.line, record.Consumer = l.Number, values[consumerRole]
	record.Object, record.hashed = parseObject(values[objectRole])
	if isFormula(record.Consumer) {
		record.Consumer = strings.TrimPrefix(record.Consumer, "'")
	}
	if r.has(timeRole) {
		record.At, err = r.parseTime(values[timeRole], l.Number)
	}
	if r.has(sizeRole) && err == nil {
		record.Size, err = parseSize(values[sizeRole])
	}
	return record, err
}

func (r *reader) parseTime(cell string, line int) (time.Duration, error) {
	at, err := r.times.parse(cell)
	if r.lastLine == 0 && r.phases == nil {
		r.zero, r.last = at, at
	}
	switch {
	case err != nil:
		return 0, err
	case at < r.last:
		return 0, fmt.Errorf("time goes backwards: %s is %v before line %d; sort the trace by time", cell, r.last-at, max(r.lastLine, 1))
	case uint64(at-r.zero) > uint64(maxSpan):
		return 0, fmt.Errorf("time: %s is over 20 years into the trace; if it is not in seconds, call the column time_ms, time_us or time_ns", cell)
	}
	r.last, r.lastLine = at, line
	return at - r.zero, nil
}
