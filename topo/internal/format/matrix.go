package format

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
)

const matrix = "matrix"

func init() { readers[matrix] = readMatrix }

// square is an adjacency matrix.
type square struct {
	names []string // nil if the nodes have none
	rows  []row    // without names; an empty cell at the end is left out
}

// squareOf returns false unless the rows are a square of numbers. It may have the
// nodes' names above it, to its left or both, or its size above it.
func squareOf(rows []row) (square, bool) {
	if len(rows) > 1 {
		top, n := rows[0].cells, len(rows)-1
		left, right := cutFirstColumn(rows[1:])
		switch {
		case len(top) >= n && len(top) <= n+1 && slices.EqualFunc(top[len(top)-n:], left, strings.EqualFold) && isSquare(right, false) && areNames(top, square{left, right}):
			return square{left, right}, true
		case len(top) == n && isSquare(rows[1:], false) && (!slices.ContainsFunc(top, isCell) || areNumbersOfNodes(square{top, rows[1:]})):
			return square{top, rows[1:]}, true
		case len(top) == 1 && top[0] == strconv.Itoa(n) && isSquare(rows[1:], true):
			return square{nil, rows[1:]}, true
		}
	}
	if left, right := cutFirstColumn(rows); len(rows) > 2 && !slices.ContainsFunc(left, isCell) && isSquare(right, true) {
		return square{left, right}, true
	}
	return square{nil, rows}, isSquare(rows, true)
}

// areNames is given a first row that equals the first column. Where those are numbers,
// they may as well be part of a symmetric matrix, or of an edge list.
func areNames(top []string, s square) bool {
	n := len(s.names)
	switch {
	case len(slices.Compact(slices.Sorted(slices.Values(s.names)))) < n:
		return false
	case slices.ContainsFunc(top, func(cell string) bool { return !isCell(cell) }):
		return len(top) > n || isSquare(s.rows, true)
	case !isSquare(s.rows, true):
		return false
	case len(top) == n:
		return n > 2
	case top[0] == "":
		return s.rows[0].cells[0] != ""
	}
	return n > 3 && s.names[0] == "1" && s.names[n-1] == strconv.Itoa(n) && s.isBinary()
}

// areNumbersOfNodes is given a first row of numbers above a square, as pandas writes
// without its index. With two or three columns, the rows may as well be links.
func areNumbersOfNodes(s square) bool {
	n, full := len(s.names), isSquare(s.rows, true)
	if countsUp(s.names) {
		return full || n > 2
	}
	distinct := len(slices.Compact(slices.Sorted(slices.Values(s.names)))) == n && !slices.Contains(s.names, "")
	return full && distinct && (n > 3 || n == 3 && s.isSymmetric() && s.isHollow())
}

func cutFirstColumn(rows []row) (first []string, rest []row) {
	for _, r := range rows {
		first, rest = append(first, r.cells[0]), append(rest, row{r.Line, r.cells[1:]})
	}
	return first, rest
}

// isSquare lets rows end early, as a spreadsheet's do, unless they must be full.
func isSquare(rows []row, full bool) bool {
	return len(rows) > 1 && !slices.ContainsFunc(rows, func(r row) bool {
		return len(r.cells) > len(rows) || full && len(r.cells) < len(rows) || slices.ContainsFunc(r.cells, func(cell string) bool { return !isCell(cell) })
	})
}

var noLink = []string{"", "0", "-", "-1", "inf", "infinity", "nan"}

func isCell(cell string) bool {
	return bareNumber.MatchString(cell) || slices.Contains(noLink, strings.ToLower(cell))
}

// at returns a cell, or "" where there is no link.
func (s square) at(i, j int) string {
	if j >= len(s.rows[i].cells) {
		return ""
	}
	cell := s.rows[i].cells[j]
	if slices.Contains(noLink, strings.ToLower(cell)) {
		return ""
	}
	if n, ok := number(strings.Replace(cell, ",", ".", 1)); ok && (n == 0 || n == -1) {
		return ""
	}
	return cell
}

func (s square) every(test func(i, j int) bool) bool {
	for i := range s.rows {
		for j := range s.rows {
			if !test(i, j) {
				return false
			}
		}
	}
	return true
}

func (s square) isBinary() bool {
	return s.every(func(i, j int) bool { n, _ := number(s.at(i, j)); return s.at(i, j) == "" || n == 1 })
}

func (s square) isSymmetric() bool {
	return s.every(func(i, j int) bool { return s.at(i, j) == s.at(j, i) })
}

// isHollow reports whether the diagonal is empty.
func (s square) isHollow() bool {
	return s.every(func(i, j int) bool { return i != j || s.at(i, j) == "" })
}

// judgeMatrix needs more than the shape: three weighted links are a square too.
func judgeMatrix(_ *builder, rows []row) (string, error) {
	s, ok := squareOf(rows)
	namedTwice := ok && len(s.rows) < len(rows) && len(s.rows[0].cells) < len(rows[1].cells)
	numbered := !namedTwice && countsUp(s.names)
	if !ok || len(s.rows) == 2 && (len(rows) == 2 || numbered) {
		return "", nil
	}
	symmetric, hollow := s.isSymmetric(), s.isHollow()
	switch small := len(s.rows) <= 3; {
	case namedTwice, s.isBinary(), symmetric && hollow, !small && (symmetric || hollow):
		return matrix, nil
	case hollow && (s.names == nil || numbered):
		return "", ask(rows[0], "could be an adjacency matrix, or links with weights", withFormat("a matrix", matrix), asEdges)
	}
	return "", nil
}

// readMatrix reads an adjacency matrix, in which a cell that is not 0 is a link.
func readMatrix(b *builder, text string) error {
	s, ok := squareOf(rowsOf(text))
	if !ok && !isSquare(s.rows, false) {
		return errors.New("an adjacency matrix has as many rows as columns, all of numbers, and no title; the nodes' names may be above it and to its left, in the same order")
	}
	key := cmp.Or(b.options.Cells, keyInName(b.fileName))
	switch binary := s.isBinary(); {
	case b.options.Cells != "":
	case binary:
		key = ""
		b.notef("read as an adjacency matrix")
	case key != "":
		b.notef("read as an adjacency matrix of the %s, by the file's name", key)
	default:
		key = "weight"
		b.notef("read as an adjacency matrix of weights (cells=delay_ms makes them delays)")
	}
	var nodes, links []element
	for i, r := range s.rows {
		if nodes = append(nodes, element{line: r.Number, id: strconv.Itoa(i)}); s.names != nil {
			nodes[i].id = s.names[i]
		}
	}
	for i, r := range s.rows {
		for j := range r.cells {
			if cell := s.at(i, j); cell != "" && (j >= i || cell != s.at(j, i)) {
				links = append(links, element{line: r.Number, source: nodes[i].id, target: nodes[j].id})
				if key != "" {
					links[len(links)-1].values = fields{{key, cell}}
				}
			}
		}
	}
	if err := readDecimalCommas(b, links); err != nil {
		return err
	}
	return b.addAll(nodes, links)
}
