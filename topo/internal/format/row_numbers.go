package format

import (
	"slices"
	"strconv"
)

// doubtRowNumbers looks for a first column that is not an end of the links. That it
// counts the rows is not enough: so does that of a chain, a ring or a tree in order.
func doubtRowNumbers(b *builder, rows []row) (string, error) {
	if len(rows) < 3 || slices.ContainsFunc(rows, func(r row) bool { return len(r.cells) < 2 }) {
		return "", nil
	}
	var firsts []string
	narrowest, widest := len(rows[0].cells), 0
	for _, r := range rows {
		firsts, narrowest, widest = append(firsts, r.cells[0]), min(narrowest, len(r.cells)), max(widest, len(r.cells))
	}
	readings := []reading{asEdges}
	if narrowest > 2 {
		readings = []reading{withColumns("links after a column to leave out", "skip source target"+skips(widest-3)), asEdges}
		if widest > 3 || !bareNumber.MatchString(rows[0].cells[2]) {
			readings[1] = linksAnd(widest - 2)
		}
	}
	loops := loopsAt(rows, 0)
	// Cells such as 5ms and weight=3 are surely values.
	if narrowest > 2 && countsUp(firsts) && len(column(rows, 2)) > 1 && !isValue(rows[0].cells[2]) {
		switch flaws, others := loops+componentsAt(rows, 0)-1, loopsAt(rows, 1)+componentsAt(rows, 1)-1; {
		case others < flaws:
			return "", ask(rows[0], "the first column counts the rows, and the next two look more like the ends of links", readings...)
		case others == 0:
			b.notef(`warning: took the first column as a node, but it counts the rows; if the links are in the next two, use columns="skip source target"`)
		}
	}
	if 2*loops > len(rows) && componentsAt(rows, 0) > 1 {
		return "", ask(rows[0], "most lines would link a node to itself", readings...)
	}
	return "", nil
}

func isValue(cell string) bool {
	_, err := inferAttributes([]string{cell})
	return err == nil
}

// countsUp is true of 0, 1, 2, ... and of 1, 2, 3, ...
func countsUp(cells []string) bool {
	start := 1
	if len(cells) > 0 && cells[0] == "0" {
		start = 0
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(start+i) {
			return false
		}
	}
	return len(cells) > 1
}

// loopsAt counts the self loops, if the links' ends are in column i and the next.
func loopsAt(rows []row, i int) (loops int) {
	for _, r := range rows {
		if r.cells[i] == r.cells[i+1] {
			loops++
		}
	}
	return loops
}

// componentsAt counts the components, if the links' ends are in column i and the next.
func componentsAt(rows []row, i int) (components int) {
	parent := map[string]string{}
	root := func(name string) string {
		if _, seen := parent[name]; !seen {
			parent[name] = name
			components++
		}
		for parent[name] != name {
			parent[name] = parent[parent[name]]
			name = parent[name]
		}
		return name
	}
	for _, r := range rows {
		if a, b := root(r.cells[i]), root(r.cells[i+1]); a != b {
			parent[a] = b
			components--
		}
	}
	return components
}
