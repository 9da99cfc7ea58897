package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/textfile"
)

// table is a file whose lines have cells, such as CSV.
type table struct {
	*head
	separator textfile.Separator
	split     func(line string) ([]string, error) // the cells are valid until the next call
	width     int
	widest    int           // the width of wider lines, if there are more than a few
	header    textfile.Line // zero if there is none
	names     []string      // the file's own for its columns, or nil
	keyed     bool          // every line names its cells
	rows      [][]string    // the head's requests, each of the full width

	notes []string
}

func openTable(h *head) (*reading, error) {
	header := h.findHeader()
	given, err := parseColumns(h.Columns, header.Names)
	if err != nil {
		return nil, err
	}
	t, err := h.tableUnder(header, len(given))
	if err != nil {
		return nil, err
	}
	return t.open()
}

// openAs reads a table whose columns a format fixes.
func (h *head) openAs(title string, names ...string) (*reading, error) {
	t, err := h.tableUnder(h.findHeader(), len(names))
	if err != nil {
		return nil, err
	}
	c, _ := assignRoles(names, meaningsOf(names)) // no role is named twice
	r := t.reading(c, -1)
	r.Description = title + ": " + r.Description
	return r, nil
}

// tableUnder returns the table below a header, which may be zero. So may the width,
// if no columns were named.
func (h *head) tableUnder(header textfile.Header, width int) (t *table, err error) {
	// A comment need not be written as the requests are.
	if isComment(header.Line) && h.fitting(header.Separator, len(header.Names)) == 0 {
		t, _ = h.tableOf(cmp.Or(width, len(header.Names))) // else the requests will say how they differ
	}
	switch {
	case t != nil:
	case header.Names != nil:
		t = h.newTable(header.Separator, max(width, len(header.Names)))
	case width == 0:
		return h.guessTable()
	default:
		if t, err = h.tableOf(width); err != nil {
			return nil, h.anyTable().ask(err.Error())
		}
	}
	t.header, t.names = header.Line, header.Names
	t.sample()
	if h.data[0].Number < header.Number {
		t.note("takes line %d for the header, and ignores what is above it", header.Number)
	} else if known, _ := knownNames(t.names); t.names != nil && known == 0 {
		t.note("takes the first line, %s, for a header", excerpt(header.Text))
	}
	return t, nil
}

func (t *table) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

// open gives the columns their roles: by the user's names, else by the file's, else by a guess.
func (t *table) open() (_ *reading, err error) {
	var c columns
	switch {
	case len(columnWords(t.Columns)) > 0:
		c, err = t.givenColumns()
	case t.names != nil:
		c, err = t.namedColumns()
	default:
		c, err = t.guessColumns()
	}
	if err == nil {
		err = t.checkTimeUnit(c)
	}
	if err != nil {
		return nil, err
	}
	t.noteDoubts(c)
	return t.reading(c, t.dateColumn(c)), nil
}

func (t *table) givenColumns() (columns, error) {
	given, err := parseColumns(t.Columns, t.names)
	if err != nil {
		return columns{}, err
	}
	c, err := assignRoles(given, meaningsOf(given))
	switch {
	case err != nil:
		return c, fmt.Errorf("columns: %w", err)
	case !c.has(objectRole):
		return c, t.ask("no column is named as the object")
	case t.keyed && len(given) != t.width:
		return c, t.ask(fmt.Sprintf("has %d keys, and %d columns were named", t.width, len(given)))
	}
	for i, name := range t.names[:min(len(t.names), len(given))] {
		if given[i] == "skip" {
			given[i] = name
		}
	}
	return c, nil
}

// dateColumn returns the column with the day of a time of day, or -1.
func (t *table) dateColumn(c columns) int {
	i := slices.IndexFunc(c.names, func(name string) bool { return normalizeName(name) == "date" })
	if i < 0 || i >= t.width || !c.has(timeRole) || i == c.index[timeRole] || len(t.rows) == 0 {
		return -1
	}
	if row := t.rows[0]; !strings.Contains(row[c.index[timeRole]], ":") || !isTime(row[i]+" "+row[c.index[timeRole]], t.separator) {
		return -1
	}
	return i
}

func (t *table) reading(c columns, date int) *reading {
	description := c.describe()
	if date >= 0 {
		description = strings.Replace(description, fmt.Sprintf("%q (ignored)", c.names[date]), "date", 1)
	}
	p := &rowParser{columns: c, split: t.split, separator: t.separator, date: date, keyed: t.keyed}
	p.times = timeParser{unit: cmp.Or(c.unit, "s"), decimalComma: t.separator != ','}
	notes := t.notes
	return &reading{Layout{c.has(timeRole), c.has(sizeRole), description}, t.header, p.parse, func() []string { return notes }}
}

// rowParser reads the lines of a table.
type rowParser struct {
	columns
	split     func(line string) ([]string, error)
	separator textfile.Separator
	date      int // the column with the day of a time of day, or -1
	keyed     bool
	times     timeParser
	last      time.Duration
}

func (p *rowParser) parse(line string) (r Request, err error) {
	cells, err := p.split(line)
	if err != nil {
		return r, err
	}
	if len(cells) > len(p.names) {
		return r, fmt.Errorf("has %d columns, not %d; put a cell that holds %q in quotes", len(cells), len(p.names), string(p.separator))
	}
	var values [noRole]string
	for role, i := range p.index {
		if i >= len(cells) || i >= 0 && cells[i] == "" {
			return r, fmt.Errorf("has no %s; the columns are %s", roles[role], p.describe())
		} else if i >= 0 {
			values[role] = cells[i]
		}
	}
	if p.keyed && strings.Contains(values[objectRole], " HTTP/") {
		var method string
		if method, values[objectRole] = splitRequestLine(values[objectRole]); method != "GET" {
			return r, notGET
		}
	}
	r.Object, r.Hashed = parseObject(values[objectRole])
	if r.Consumer = values[consumerRole]; IsFormula(r.Consumer) {
		r.Consumer = strings.TrimPrefix(r.Consumer, "'")
	}
	if p.date >= 0 && p.date < len(cells) {
		values[timeRole] = cells[p.date] + " " + values[timeRole]
	}
	if p.has(timeRole) {
		r.At, err = p.parseTime(values[timeRole])
	}
	if p.has(sizeRole) && err == nil {
		r.Size, err = parseSize(values[sizeRole])
	}
	return r, err
}

// parseTime refuses a clock that passes midnight, which sorting would turn inside out.
func (p *rowParser) parseTime(cell string) (time.Duration, error) {
	at, err := p.times.parse(cell)
	if err == nil && p.times.dateless && at < p.last-12*time.Hour {
		return 0, fmt.Errorf("time: %s has no date, and may be on the next day; write the dates too, as in 2024-03-01 12:00:00", cell)
	} else if err == nil {
		p.last = at
	}
	return at, err
}
