package format

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
	"github.com/cachenet/cachenet/internal/words"
)

const countedEdgeList = "counted-edges"

func init() { readers[countedEdgeList] = readCountedEdgeList }

// counts reads a line of one or two whole numbers, or returns nil.
func counts(r row) (numbers []int) {
	for _, cell := range r.cells {
		n, err := strconv.ParseUint(cell, 10, 31)
		if err != nil || len(r.cells) > 2 {
			return nil
		}
		numbers = append(numbers, int(n))
	}
	return numbers
}

// readCountedEdgeList reads an edge list below a line with the number of its nodes, of
// its links, or of both.
func readCountedEdgeList(b *builder, text string) error {
	rows := rowsOf(text)
	if len(rows) == 0 || counts(rows[0]) == nil {
		return errors.New("does not start with the numbers of nodes and links")
	}
	if c, links := counts(rows[0]), len(rows)-1; len(c) == 2 && c[1] != links && 2*c[1] != links {
		return textfile.AtLine(rows[0].Number, fmt.Errorf("promises %s, but the file has %d; is it cut short?", words.Count(c[1], "link"), links))
	}
	b.notef("took line %d as counts (format=edges takes it as a link)", rows[0].Number)
	// A comment in its place keeps a header above it.
	all := strings.Split(text, "\n")
	all[rows[0].Number-1] = "#"
	return readEdgeList(b, strings.Join(all, "\n"))
}

// judgeCounts tells a first line of counts from a first link.
func judgeCounts(b *builder, rows []row) (string, error) {
	c, rest := counts(rows[0]), rows[1:]
	if c == nil || len(rest) == 0 || slices.ContainsFunc(rest, func(r row) bool { return len(r.cells) < 2 }) {
		return "", nil
	}
	names := column(rest, 0)
	maps.Copy(names, column(rest, 1))
	if len(c) == 1 {
		if len(rest) == c[0] && len(rest[0].cells) == c[0] && c[0] > 2 || c[0] != len(names) && c[0] != len(rest) {
			return "", nil // it may be the size of a matrix
		}
		return countedEdgeList, nil
	}
	return judgeTwoCounts(b, rows, names)
}

// judgeTwoCounts is given the names in all rows but the first.
func judgeTwoCounts(b *builder, rows []row, names map[string]int) (string, error) {
	c, rest := counts(rows[0]), rows[1:]
	// As a link, the line would have none, one or both of its ends among the other nodes.
	known := min(names[rows[0].cells[0]], 1) + min(names[rows[0].cells[1]], 1)
	enoughNodes := c[0] >= len(names) && (known == 0 || numberedUpTo(c[0], names))
	linksFit := holdsLinks(c[1], rest)
	allNodes := enoughNodes && c[0] == len(names) && known < 2
	allWider := !slices.ContainsFunc(rest, func(r row) bool { return len(r.cells) == 2 })
	switch {
	case linksFit && (allNodes || enoughNodes && (allWider || known == 0)):
		return countedEdgeList, nil
	case isInet(c[0], c[1], rest):
		return inet, nil
	case linksFit && enoughNodes && c[0] == len(names):
		return "", ask(rows[0], "could be the numbers of nodes and links, or a link", withFormat("counts, then links", countedEdgeList), asEdges)
	case linksFit && enoughNodes:
		b.notef("warning: took line %d as a link (format=counted-edges takes it as the numbers of nodes and links)", rows[0].Number)
	case allNodes && c[1] >= c[0]-1:
		b.notef("warning: took line %d as a link; if it holds counts, the file should have %d links and not %d", rows[0].Number, c[1], len(rest))
	}
	return "", nil
}

func numberedUpTo(last int, names map[string]int) bool {
	for name := range names {
		if id, err := strconv.Atoi(name); err != nil || id > last {
			return false
		}
	}
	return true
}

// holdsLinks reports whether the rows are so many links, each listed once or from both of its ends.
func holdsLinks(links int, rows []row) bool {
	if 2*links != len(rows) {
		return links == len(rows)
	}
	listed := map[[2]string]bool{}
	for _, r := range rows {
		listed[[2]string(r.cells)] = true
	}
	return !slices.ContainsFunc(rows, func(r row) bool { return !listed[[2]string{r.cells[1], r.cells[0]}] })
}
