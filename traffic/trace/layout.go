package trace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// layout is how a file's lines hold requests.
type layout struct {
	separator textfile.Separator
	header    textfile.Line // zero if there is none
	columns
}

// isComment wants a space after the #, since #tag may be an object.
func isComment(l textfile.Line) bool { return l.Text == "#" || strings.HasPrefix(l.Text, "# ") }

// findLayout works out the layout from a file's first lines. The names of the
// columns, if there are any, override the file's.
func findLayout(head []textfile.Line, names []string) (l layout, err error) {
	data := slices.DeleteFunc(slices.Clone(head), isComment)
	if len(data) == 0 {
		return l, errEmpty
	}
	header := findHeader(head, data[0])
	l.header, l.separator = header.Line, header.Separator
	switch {
	case header.Names == nil && names == nil:
		l.separator, names, err = guessColumns(data)
	case header.Names == nil && len(names) > 1:
		l.separator, err = separatorFor(data, len(names))
	case names == nil:
		names = header.Names
	}
	if err == nil {
		l.columns, err = nameColumns(names)
	}
	if err != nil {
		return l, textfile.AtLine(cmp.Or(l.header, data[0]).Number, err)
	}
	return l, nil
}

// findHeader returns the zero Header if the requests start before any line names
// the columns.
func findHeader(head []textfile.Line, first textfile.Line) textfile.Header {
	isRequest := func(h textfile.Header) bool {
		return isTime(h.Names[0], h.Separator) && !isComment(h.Line) && h.Separator != ' '
	}
	h, found := textfile.FindHeader(head, func(h textfile.Header) bool { return isRequest(h) || isHeader(h) })
	switch cells := textfile.Separator(0).Split(first.Text); {
	case found && !isRequest(h):
		return h
	case !found && len(cells) == 1 && hasRole(objectRole)(cells[0]) && !strings.ContainsAny(cells[0], "/."):
		return textfile.Header{Line: first, Names: cells}
	}
	return textfile.Header{}
}

func isHeader(h textfile.Header) bool {
	// Prose may happen to hold a column's name.
	prose := (h.Separator == ' ' || isComment(h.Line)) && slices.ContainsFunc(h.Names, hasRole(noRole))
	timed := slices.ContainsFunc(h.Names, func(cell string) bool { return isTime(cell, h.Separator) })
	return slices.ContainsFunc(h.Names, hasRole(objectRole)) && !prose && !timed
}

// separatorFor returns the separator that gives n cells for the most lines in a
// row, from the first.
func separatorFor(data []textfile.Line, n int) (textfile.Separator, error) {
	fitting := func(s textfile.Separator) (lines int) {
		for lines < len(data) && len(s.Split(data[lines].Text)) == n {
			lines++
		}
		return lines
	}
	best := slices.MaxFunc(textfile.Separators, func(a, b textfile.Separator) int { return fitting(a) - fitting(b) })
	if fitting(best) == 0 {
		return 0, fmt.Errorf("does not have the %d columns that were named", n)
	}
	return best, nil
}

const columnsHint = "add a header such as time,object,size, or name the columns as in {path: FILE, columns: time object size}"

// guessColumns names the columns of a file without a header.
func guessColumns(data []textfile.Line) (_ textfile.Separator, names []string, err error) {
	for _, s := range textfile.Separators {
		switch cells := s.Split(data[0].Text); {
		case len(cells) < 2 || !isTime(cells[0], s):
		case len(cells) > len(roles):
			return 0, nil, fmt.Errorf("has %d columns, and no header says which is which; %s", len(cells), columnsHint)
		case len(cells) == 3 && isDigits(cells[2]):
			return 0, nil, fmt.Errorf("the third column, %s, could be a consumer or a size; %s", cells[2], columnsHint)
		default:
			return s, roles[:len(cells)], nil
		}
	}
	// Were a table taken for names, each of its rows would be a new object.
	for _, s := range textfile.Separators {
		whole := slices.DeleteFunc(slices.Clone(data), func(l textfile.Line) bool { return strings.ContainsRune(strings.TrimSpace(l.Text), rune(s)) })
		if 2*len(whole) < len(data) {
			return 0, nil, fmt.Errorf("seems to have columns, but is not a header with an object and does not start with a time; %s. For one name a line, the header is object", columnsHint)
		}
	}
	return 0, []string{"object"}, nil
}
