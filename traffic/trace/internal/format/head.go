package format

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// head is the start of a text file: the evidence for how to read it.
type head struct {
	Options
	lines  []textfile.Line // with the comments
	data   []textfile.Line // without them; never empty
	phases *Phases
	rest   *textfile.Scanner

	knownHeader *textfile.Header // once it has been looked for
}

// reading is how the lines of a text file hold requests.
type reading struct {
	Layout
	header textfile.Line // zero if there is none; what is above it is a title
	parse  func(line string) (Request, error)
	notes  func() []string // or nil
}

// isComment wants a space after the #, since #tag may be an object. But
// the W3C's extended log format, which IIS writes, has none in its directives.
func isComment(l textfile.Line) bool {
	return strings.HasPrefix(l.Text, "#") && (l.Text == "#" || l.Text[1] == ' ' || directive.MatchString(l.Text))
}

var directive = regexp.MustCompile(`^#(Fields|Version|Software|Date|Start-Date|End-Date|Remark): `)

func isBinary(l textfile.Line) bool { return strings.IndexByte(l.Text, 0) >= 0 }

// topLines is how far down a header may be.
const topLines = 20

func readHead(in io.Reader, o Options) (_ *head, err error) {
	const mostLines, mostBytes, mostComments = 2000, 1 << 20, 1000
	h := &head{Options: o}
	if h.rest, err = textfile.NewScanner(in); err != nil {
		return nil, err
	}
	h.rest.KeepSpaces = o.Format == FirstRelease
	for bytes := 0; len(h.data) < topLines || len(h.data) < mostLines && bytes < mostBytes; {
		l, err := h.rest.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if text, ok := strings.CutPrefix(l.Text, PhasesPrefix); ok && len(h.data) == 0 {
			if h.phases, err = parsePhases(text); err != nil {
				return nil, textfile.AtLine(l.Number, err)
			}
		}
		if !isComment(l) {
			h.lines, h.data, bytes = append(h.lines, l), append(h.data, l), bytes+len(l.Text)
		} else if len(h.lines) < mostComments {
			h.lines = append(h.lines, l)
		}
	}
	switch {
	case len(h.data) == 0:
		return nil, ErrEmpty
	case h.mostly(func(line string) bool { return strings.ContainsFunc(line, isControl) }):
		o.Format, o.Columns = "oracleGeneral", ""
		return nil, fmt.Errorf("is not text, and has the signs of neither oracleGeneral nor vscsi; convert the trace to CSV, or name its format, as in %s", o.flag())
	}
	return h, nil
}

func isControl(r rune) bool { return r < '\t' }

// top returns the lines among which a header may be.
func (h *head) top() []textfile.Line {
	last := h.data[min(len(h.data), topLines)-1]
	return h.lines[:slices.Index(h.lines, last)+1]
}

// mostly reports whether over half of the first lines pass a test. A real log has
// damaged lines, perhaps at its very start.
func (h *head) mostly(test func(line string) bool) bool {
	lines, passed := h.data[:min(len(h.data), 100)], 0
	for _, l := range lines {
		if test(l.Text) {
			passed++
		}
	}
	return 2*passed > len(lines)
}

// requests returns a function that parses the head's lines in turn, and then the rest.
func (h *head) requests(r *reading) func() (Request, error) {
	ahead, rest := h.data, h.rest
	return func() (_ Request, err error) {
		var l textfile.Line
		// Files that were joined have the header again.
		for l.Number <= r.header.Number || isComment(l) || l.Text == r.header.Text {
			if len(ahead) > 0 {
				l, ahead = ahead[0], ahead[1:]
			} else if l, err = rest.Next(); err != nil {
				return Request{}, err
			}
		}
		if isBinary(l) {
			return Request{Line: l.Number}, damage{errors.New("is not text")}
		}
		request, err := r.parse(l.Text)
		if request.Line = l.Number; err != nil {
			if _, sound := errors.AsType[leftOut](err); !sound {
				err = damage{err}
			}
		}
		return request, err
	}
}
