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

// separatorFor returns the separator that most often gives so many cells, or 0 if none ever does.
func (h *head) separatorFor(width int) textfile.Separator {
	best := slices.MaxFunc(textfile.Separators, func(a, b textfile.Separator) int { return h.fitting(a, width) - h.fitting(b, width) })
	switch {
	case h.doubleColons() == width:
		return doubleColon
	case h.fitting(best, width) > 0:
		return best
	}
	return 0
}

func (h *head) tableOf(width int) (*table, error) {
	if width == 1 {
		return h.newTable(0, 1), nil
	}
	if s := h.separatorFor(width); s != 0 {
		return h.newTable(s, width), nil
	}
	// The last columns may be only on some lines, further down.
	if t := h.anyTable(); t.width > 1 && t.widest == width {
		return h.newTable(t.separator, width), nil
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
	t.rows, t.widest = nil, t.width
	wider := map[int]int{} // lines, by their width
	for _, l := range t.data {
		switch cells, err := t.split(l.Text); {
		case err != nil || l.Number <= t.header.Number || l.Text == t.header.Text:
		case len(cells) > t.width:
			if wider[len(cells)]++; wider[len(cells)] > max(1, len(t.data)/20) {
				t.widest = max(t.widest, len(cells))
			}
		default:
			row := make([]string, t.width)
			copy(row, cells)
			t.rows = append(t.rows, row)
		}
	}
}
