package format

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// findHeader returns the line that names the columns, or the zero Header.
func (h *head) findHeader() textfile.Header {
	if h.knownHeader == nil {
		h.knownHeader = new(h.searchHeader())
	}
	return *h.knownHeader
}

func (h *head) searchHeader() textfile.Header {
	plain := slices.DeleteFunc(slices.Clone(h.top()), isComment)
	if header, found := textfile.FindHeader(plain, func(l textfile.Header) bool { return isRequest(l) || h.isHeader(l) }); found && !isRequest(header) {
		return header
	}
	if header := h.unknownHeader(); header.Names != nil {
		return header
	}
	for _, l := range slices.Backward(h.firstComments()) {
		bare := textfile.Line{Number: l.Number, Text: commentLabel.ReplaceAllString(l.Text, "#")}
		isHeader := func(names textfile.Header) bool { return h.isCommentedHeader(names, bare != l) }
		if header, found := textfile.FindHeader([]textfile.Line{bare}, isHeader); found {
			header.Line = l
			return header
		}
	}
	return oneNameHeader(h.data[0])
}

// firstComments returns the comments above the first line that is as wide as most.
func (h *head) firstComments() []textfile.Line {
	t := h.anyTable()
	var comments []textfile.Line
	for _, l := range h.top() {
		if isComment(l) {
			comments = append(comments, l)
		} else if cells, _ := t.split(l.Text); len(cells) == t.width {
			break
		}
	}
	return comments
}

// commentLabel matches what may come before the names in a comment.
var commentLabel = regexp.MustCompile(`(?i)^#+\s*(columns|fields|format|header)\s*:`)

func (h *head) hasHeader() bool { return h.findHeader().Names != nil }

// isRequest ends the search for a header.
func isRequest(l textfile.Header) bool {
	return isTime(l.Names[0], l.Separator) && !isComment(l.Line) && l.Separator != ' '
}

func hasTime(l textfile.Header) bool {
	return slices.ContainsFunc(l.Names, func(cell string) bool { return isTime(cell, l.Separator) })
}

// knownNames counts the names that have a role, and says whether one is the object.
func knownNames(names []string) (known int, object bool) {
	for _, m := range meaningsOf(names) {
		if m.role != noRole {
			known, object = known+1, object || m.role == objectRole
		}
	}
	return known, object
}

func (h *head) isHeader(l textfile.Header) bool {
	known, object := knownNames(l.Names)
	switch {
	case hasTime(l) || !object && known < 2:
		return false
	case l.Separator == ' ': // prose may happen to hold a column's name
		return known == len(l.Names) || 2*known > len(l.Names) && h.fitting(l.Separator, len(l.Names)) > 1
	}
	// A request for "video" is no header, and the requests above it are no title.
	above := h.data[:slices.Index(h.data, l.Line)]
	return known > 1 || len(above) < 2 || len(l.Separator.Split(above[len(above)-1].Text)) != len(l.Names)
}

// isCommentedHeader wants more evidence, since most comments are prose.
func (h *head) isCommentedHeader(l textfile.Header, labelled bool) bool {
	known, object := knownNames(l.Names)
	switch {
	case hasTime(l):
		return false
	case known == 0: // such names are of use only to pick columns by
		return strings.Contains(h.Columns, "=") && oneWordEach(l.Names) && h.fitting(l.Separator, len(l.Names)) > 0
	case object && known == len(l.Names):
		return true
	case h.separatorFor(len(l.Names)) == 0:
		return false
	case labelled:
		return true
	case l.Separator == ' ':
		return 2*known > len(l.Names)
	}
	return known > 1 || oneWordEach(l.Names)
}

func oneWordEach(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, " ") })
}

// unknownHeader finds a header whose names mean nothing here: a first line of
// words, above a column that has only numbers, times, paths or numbered names.
func (h *head) unknownHeader() textfile.Header {
	t := h.anyTable()
	cells, err := t.split(h.data[0].Text)
	header := textfile.Header{Line: h.data[0], Separator: t.separator, Names: slices.Clone(cells)}
	isWord := func(cell string) bool {
		return cell == "" || cell != "-" && !strings.ContainsAny(cell[:1], "/0123456789")
	}
	if err != nil || len(cells) != t.width || len(t.rows) < 2 || hasTime(header) || !all(header.Names, isWord) {
		return textfile.Header{}
	}
	isNumber := func(cell string) bool { return cell == "-" || isTime(cell, t.separator) }
	isNumbered := func(cell string) bool { return strings.ContainsAny(cell, "/0123456789") }
	for i, name := range header.Names {
		below := t.column(i)[1:]
		if all(below, isNumber) && (t.width > 1 || len(below) > 2) || t.width > 1 && len(below) >= 5 && !isNumbered(name) && all(below, isNumbered) {
			return header
		}
	}
	return textfile.Header{}
}

// oneNameHeader returns the header of a list of names, if the line is one.
func oneNameHeader(first textfile.Line) textfile.Header {
	cells := textfile.Separator(0).Split(first.Text)
	if len(cells) != 1 || strings.ContainsAny(cells[0], "/.") {
		return textfile.Header{}
	}
	if m := meaningOf(cells[0]); m.role != objectRole || m.rank == rareAlias {
		return textfile.Header{}
	}
	return textfile.Header{Line: first, Names: cells}
}
