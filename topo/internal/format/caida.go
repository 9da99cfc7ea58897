package format

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

func init() { readers["caida"] = readCAIDA }

// caidaLink is two AS numbers, their relationship, and in serial 2 the source of that.
// It is -1 for provider and customer and 0 for peers; early files have 1 and 2 as well.
var caidaLink = regexp.MustCompile(`^(\d+(?:\.\d+)?)[|\s]+(\d+(?:\.\d+)?)[|\s]+(-1|[012])(\|[a-z][\w,]*)?$`)

// judgeCAIDA needs what cannot be a weight: a -1, a source, or nothing but zeros.
func judgeCAIDA(_ *builder, rows []row) (string, error) {
	if !caidaLink.MatchString(strings.TrimSpace(rows[0].Text)) || !strings.Contains(rows[0].Text, "|") {
		return "", nil
	}
	third := func(r row) string { return strings.Join(r.cells[min(2, len(r.cells)):], "|") }
	if slices.ContainsFunc(rows, func(r row) bool { return third(r) == "-1" }) || len(rows[0].cells) == 4 ||
		!slices.ContainsFunc(rows, func(r row) bool { return third(r) != "0" }) {
		return "caida", nil
	}
	return "", nil
}

// readCAIDA reads CAIDA's AS relationships, with a router for each AS.
func readCAIDA(b *builder, text string) error {
	b.implicitNodes = true
	b.notef("read as CAIDA's AS relationships; ignored who is whose customer or peer, so routes are shortest paths")
	defer b.mergeReverseLinks()
	return eachLine(text, ' ', func(_ int, line string) error {
		m := caidaLink.FindStringSubmatch(line)
		if m == nil {
			return errors.New("an AS relationship is written: provider|customer|-1 or peer|peer|0")
		}
		return b.addLink(m[1], m[2], nil)
	})
}
