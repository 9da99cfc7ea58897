package format

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// This file keeps the rules of the first release, wrong guesses included, so that
// its result folders resume with the reading that their runs had. Never improve it.

var firstSeparators = []textfile.Separator{'\t', ';', ',', '|', ' '}

func openFirstRelease(h *head) (*reading, error) {
	names, err := parseColumns(h.Columns, nil)
	if err != nil {
		return nil, err
	}
	header := firstHeader(h)
	separator, i := header.Separator, 0
	switch first := h.data[0].Text; {
	case header.Names == nil && len(names) > 1:
		if i = slices.IndexFunc(firstSeparators, func(s textfile.Separator) bool { return len(s.Split(first)) == len(names) }); i >= 0 {
			separator = firstSeparators[i]
		}
	case names != nil:
	case header.Names != nil:
		names = header.Names
	default:
		names = []string{"object"}
		for _, s := range slices.Backward(firstSeparators) {
			if cells := s.Split(first); len(cells) > 1 && isTime(cells[0], s) {
				separator, names = s, roles[:min(len(cells), len(roles))]
			}
		}
	}
	c, err := assignRoles(names, firstMeanings(names))
	if err != nil || i < 0 || !c.has(objectRole) {
		return nil, textfile.AtLine(cmp.Or(header.Line, h.data[0]).Number, errors.New("the first release could not read this file; remove format: first-release"))
	}
	t := h.newTable(separator, len(names))
	t.header = header.Line
	t.note("is read by the rules of the first release, which may be wrong for it. For new results, give its path alone, without the old experiment.yaml, and use a new folder")
	return t.reading(c, -1), nil
}

func firstMeanings(names []string) []meaning {
	meanings := meaningsOf(names)
	for i, m := range meanings {
		if m.rank == rareAlias || m.unit == days {
			meanings[i] = meaning{role: noRole}
		}
	}
	return meanings
}

func firstHeader(h *head) textfile.Header {
	for _, line := range h.top() {
		for _, s := range firstSeparators {
			l := textfile.Header{Line: line, Separator: s, Names: s.Split(strings.TrimPrefix(line.Text, "#"))}
			meanings := firstMeanings(l.Names)
			prose := (s == ' ' || isComment(line)) && len(candidates(meanings, noRole)) > 0
			switch {
			case len(l.Names) < 2:
			case isRequest(l):
				return textfile.Header{}
			case len(candidates(meanings, objectRole)) > 0 && !prose && !hasTime(l):
				return l
			}
		}
	}
	return oneNameHeader(h.data[0])
}
