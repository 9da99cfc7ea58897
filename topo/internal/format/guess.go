package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/internal/textfile"
)

// guessTable reads a file that has no signature as what its data shows it to be.
func guessTable(b *builder, text string) error {
	h, rows := findHeader(text), rowsOf(text)
	if len(rows) == 0 || h != nil && !h.Commented {
		return readEdgeList(b, text)
	}
	// Each judge returns a format, a question for the user, or neither.
	judges := []func(*builder, []row) (string, error){judgeCAIDA, judgeCounts, judgeMatrix, doubtRowNumbers, doubtEdgeList}
	if h != nil {
		judges = judges[1:2] // a header in a comment may stand above a line of counts
	}
	for _, judge := range judges {
		switch format, err := judge(b, rows); {
		case err != nil:
			return err
		case format != "":
			return readers[format](b, text)
		}
	}
	err := readEdgeList(b, text)
	if err != nil && h == nil {
		return fmt.Errorf("%w\n%s", err, choices(rows[0], otherReadings(rows)))
	}
	return err
}

// reading is one thing that a file could be, and the option that says so.
type reading struct{ what, setting string }

func withFormat(what, format string) reading { return reading{what, "topology.format=" + format} }

func withColumns(what, columns string) reading {
	return reading{what, "'topology.columns=" + columns + "'"}
}

var (
	asEdges     = withFormat("an edge list, with a link on every line", edgeList)
	asAdjacency = withFormat("an adjacency list: a node, then its neighbours", adjacencyList)
)

// ask returns the error for a file that could be read in several ways.
func ask(first row, doubt string, readings ...reading) error {
	return textfile.AtLine(first.Number, fmt.Errorf("%s\n%s", doubt, choices(first, readings)))
}

func choices(first row, readings []reading) string {
	text := fmt.Sprintf("the first line is %.80q; say what the file holds:", first.Text)
	for _, r := range readings {
		text += fmt.Sprintf("\n  %s: --set %s", r.what, r.setting)
	}
	return text
}

// otherReadings is what a table may be that has failed as a plain edge list.
func otherReadings(rows []row) (readings []reading) {
	width := len(rows[0].cells)
	if slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) != width }) {
		readings = append(readings, asAdjacency)
	}
	for _, r := range rows {
		width = max(width, len(r.cells))
	}
	// Reading a faulty matrix as one says what it must be like.
	if _, ok := squareOf(rows); ok || width > 3 && len(rows) >= width-1 && len(rows) <= width+2 {
		readings = append(readings, withFormat("an adjacency matrix", matrix))
	}
	return append(readings, linksAnd(width-2))
}

// linksAnd is the reading as two ends and so many more columns.
func linksAnd(more int) reading {
	return withColumns("links; in place of skip you can write delay_ms, bandwidth_mbps or weight", "source target"+skips(max(more, 1)))
}

func skips(n int) string {
	const most = 20
	return strings.Repeat(" "+skipColumn, min(n, most))
}

// doubtEdgeList looks for signs that two words a line are not the ends of links.
func doubtEdgeList(b *builder, rows []row) (string, error) {
	if slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) < 2 }) {
		return "", nil // reading it reports that line
	}
	firsts := column(rows, 0)
	odd := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !isSyntax(r.cells[0]) && !isSyntax(r.cells[1]) })
	switch {
	case mixesSeparators(rows) && slices.ContainsFunc(rows, func(r row) bool { return firsts[strings.Fields(r.cells[1])[0]] > 0 }):
		return "", ask(rows[0], fmt.Sprintf("%.40q could be a name, or a name and values", rows[0].cells[1]),
			linksAnd(len(strings.Fields(rows[0].cells[1]))+len(rows[0].cells)-3), withFormat("links between names that hold spaces", edgeList))
	case 2*len(odd) > len(rows):
		return "", askOfSyntax(odd[0])
	case listsNeighbours(rows):
		return "", ask(rows[0], "some lines have a third number, which could be a weight or a neighbour", asAdjacency, asEdges)
	case listsNodesFirst(rows):
		return "", ask(rows[0], "starts with a list of nodes, as in the Trivial Graph Format, which is not supported; remove those lines", asEdges)
	case pairsWithoutNetwork(rows):
		return "", ask(rows[0], "does not look like a network: no name is in both columns, and most lines are not connected to each other", asEdges)
	case len(odd) > 0:
		b.notef("warning: took line %d as a link between %.40q and %.40q", odd[0].Number, odd[0].cells[0], odd[0].cells[1])
	}
	return "", nil
}

var arrow = regexp.MustCompile(`^<?[-=]+>?$`)

func askOfSyntax(r row) error {
	doubt := fmt.Sprintf("%.40q and %.40q do not both look like names", r.cells[0], r.cells[1])
	switch {
	case arrow.MatchString(r.cells[1]) && len(r.cells) > 2:
		return ask(r, doubt, withColumns("links with a sign between their ends", "source skip target"+skips(len(r.cells)-3)), asEdges)
	case strings.HasSuffix(r.cells[0], ":"):
		return ask(r, doubt, asAdjacency, asEdges)
	}
	return ask(r, doubt+"; remove brackets and other marks", asEdges)
}

// isSyntax is true of a cell that is more likely part of some other notation than a name.
func isSyntax(cell string) bool {
	if cell == "" {
		return false
	}
	unpaired := func(open, shut string) bool { return strings.Count(cell, open) != strings.Count(cell, shut) }
	return !strings.ContainsFunc(cell, func(r rune) bool { return r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) }) ||
		strings.HasSuffix(cell, ":") && !strings.HasSuffix(cell, "::") || unpaired("(", ")") || unpaired("[", "]")
}

// column returns the distinct cells of a column that every row has.
func column(rows []row, i int) map[string]int {
	counts := map[string]int{}
	for _, r := range rows {
		counts[r.cells[i]]++
	}
	return counts
}

var nameAndValues = regexp.MustCompile(`^\S+(\s+[-+]?\.?\d\S*)+$`)

// mixesSeparators is true of lines such as "a,b 1 0", and false of "Router 1,Router 2".
func mixesSeparators(rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool {
		return len(r.cells) < 2 || strings.ContainsAny(r.cells[0], " \t") || !nameAndValues.MatchString(r.cells[1])
	})
}

// listsNeighbours is true of an adjacency list whose nodes have one or two neighbours.
func listsNeighbours(rows []row) bool {
	firsts, seconds, thirds := column(rows, 0), column(rows, 1), 0
	for _, r := range rows {
		if len(r.cells) > 2 {
			if thirds++; !bareNumber.MatchString(r.cells[2]) || firsts[r.cells[2]]+seconds[r.cells[2]] == 0 {
				return false
			}
		}
	}
	return len(firsts) == len(rows) && 0 < thirds && thirds < len(rows)
}

// listsNodesFirst is true of lines of an ID and a label, followed by links between those IDs.
func listsNodesFirst(rows []row) bool {
	ids := map[string]bool{}
	for len(rows) > 0 && !ids[rows[0].cells[0]] && bareNumber.MatchString(rows[0].cells[0]) && !bareNumber.MatchString(rows[0].cells[1]) {
		ids[rows[0].cells[0]], rows = true, rows[1:]
	}
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return !ids[r.cells[0]] || !ids[r.cells[1]] })
}

// pairsWithoutNetwork is true of a list of nodes with their names, of a trace and of much
// prose. As links they would be separate stars, of which none has most of the lines.
func pairsWithoutNetwork(rows []row) bool {
	leaves, hubs := column(rows, 0), column(rows, 1)
	if len(leaves) < len(hubs) {
		leaves, hubs = hubs, leaves
	}
	for name, links := range hubs {
		if leaves[name] > 0 || 2*links > len(rows) {
			return false
		}
	}
	return len(rows) > 2 && len(leaves) == len(rows)
}
