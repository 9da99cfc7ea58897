package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// fitting counts the first lines that a separator divides into so many cells.
func (h *head) fitting(s textfile.Separator, width int) (lines int) {
	for _, l := range h.data[:min(len(h.data), topLines)] {
		if len(s.Split(l.Text)) == width {
			lines++
		}
	}
	return lines
}

// tableOf divides the lines by the separator that most often gives so many cells.
func (h *head) tableOf(width int) (*table, error) {
	if width == 1 {
		return h.newTable(0, 1), nil
	}
	best := slices.MaxFunc(textfile.Separators, func(a, b textfile.Separator) int { return h.fitting(a, width) - h.fitting(b, width) })
	switch {
	case h.doubleColons() == width:
		return h.newTable(doubleColon, width), nil
	case h.fitting(best, width) > 0:
		return h.newTable(best, width), nil
	}
	return nil, fmt.Errorf("does not have %d columns", width)
}

// anyTable divides the lines by the first separator that gives most of them equally
// many cells. If none does, each line is one cell.
func (h *head) anyTable() *table {
	if width := h.doubleColons(); width > 0 {
		return h.newTable(doubleColon, width)
	}
	top := h.data[:min(len(h.data), topLines)]
	for _, s := range textfile.Separators {
		linesWith := map[int]int{}
		for _, l := range top {
			width := len(s.Split(l.Text))
			if linesWith[width]++; width > 1 && 2*linesWith[width] > len(top) {
				return h.newTable(s, width)
			}
		}
	}
	return h.newTable(0, 1)
}

// doubleColon stands for the separator "::".
const doubleColon textfile.Separator = ':'

// doubleColons returns the cells in most lines, if :: divides them. Names have ::
// too, so it wants three cells or more, and a number in the first.
func (h *head) doubleColons() int {
	width := strings.Count(h.data[len(h.data)/2].Text, "::") + 1
	if width > 2 && h.mostly(func(line string) bool {
		cells := strings.Split(line, "::")
		return len(cells) == width && isDigits(cells[0])
	}) {
		return width
	}
	return 0
}

func (h *head) newTable(s textfile.Separator, width int) *table {
	t := &table{head: h, separator: s, width: width}
	var splitter textfile.Splitter
	t.split = func(line string) ([]string, error) {
		if s == doubleColon {
			return splitter.Split(strings.ReplaceAll(line, "::", "\t"), '\t')
		}
		return splitter.Split(line, s)
	}
	t.sample()
	return t
}

// sample fills t.rows from the head's lines below the header.
func (t *table) sample() {
	t.rows = nil
	for _, l := range t.data {
		if cells, err := t.split(l.Text); err == nil && len(cells) <= t.width && l.Number > t.header.Number && l.Text != t.header.Text {
			row := make([]string, t.width)
			copy(row, cells)
			t.rows = append(t.rows, row)
		}
	}
}
