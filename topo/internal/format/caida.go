package format

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

func init() { readers["caida"] = readCAIDA }

// caidaCells is two AS numbers, their relationship, and in serial 2 the source of that.
// It is -1 for provider and customer and 0 for peers; early files have 1 and 2 as well.
var caidaCells = regexp.MustCompile(`^(\d+(\.\d+)?\|){2}(-1|[012])(\|[a-z][\w,]*)?$`)

func isRelationship(cells []string) bool { return caidaCells.MatchString(strings.Join(cells, "|")) }

// judgeCAIDA needs what cannot be a weight: a -1, or between bars nothing but zeros.
// With other separators every line must fit, since a matrix may have -1 too.
func judgeCAIDA(_ *builder, rows []row) (string, error) {
	if !isRelationship(rows[0].cells) {
		return "", nil
	}
	third := func(r row) string { return append(slices.Clip(r.cells), "", "")[2] }
	customers := slices.ContainsFunc(rows, func(r row) bool { return third(r) == "-1" })
	if strings.Contains(rows[0].Text, "|") {
		if customers || !slices.ContainsFunc(rows, func(r row) bool { return third(r) != "0" }) {
			return "caida", nil
		}
	} else if customers && !slices.ContainsFunc(rows, func(r row) bool { return !isRelationship(r.cells) || r.cells[0] == "0" }) {
		return "caida", nil
	}
	return "", nil
}

// readCAIDA reads CAIDA's AS relationships, with a router for each AS.
func readCAIDA(b *builder, text string) error {
	b.implicitNodes = true
	b.notef("read as CAIDA's AS relationships; ignored who is whose customer or peer, so routes are shortest paths")
	defer b.mergeReverseLinks()
	sep := separatorOf(text)
	return eachLine(text, sep, func(_ int, line string) error {
		cells := sep.Split(line)
		if len(cells) < 3 || !isRelationship(cells) {
			return errors.New("an AS relationship is written: provider|customer|-1 or peer|peer|0")
		}
		return b.addLink(cells[0], cells[1], nil)
	})
}
