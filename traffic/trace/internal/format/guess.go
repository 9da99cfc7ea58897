package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/textfile"
)

// guessTable divides a file that has no header and no named columns: its lines
// start with a time, or are one name each.
func (h *head) guessTable() (*table, error) {
	t := h.anyTable()
	if t.width > 1 && t.separator != doubleColon && t.column(0).mostly(func(cell string) bool { return isTime(cell, t.separator) }) {
		return t, nil
	}
	for _, s := range textfile.Separators {
		if cells := s.Split(h.data[0].Text); len(cells) > 1 && isTime(cells[0], s) && t.separator != doubleColon {
			return h.newTable(s, len(cells)), nil
		}
	}
	// Were a table taken for names, each of its rows would be a new object.
	const cause = "seems to have columns, but is not a header with an object and does not start with a time"
	switch {
	case t.width > 1 && t.separator != ' ' && t.separator != ',':
		return nil, t.ask(cause)
	case t.width > 1 || slices.ContainsFunc(textfile.Separators, func(s textfile.Separator) bool { return seemDivided(h.data, s) }):
		return nil, t.ask(cause, "object") // names may have spaces and commas
	}
	return t, nil
}

func seemDivided(data []textfile.Line, s textfile.Separator) bool {
	data = data[:min(len(data), topLines)]
	whole := slices.DeleteFunc(slices.Clone(data), func(l textfile.Line) bool { return strings.ContainsRune(strings.TrimSpace(l.Text), rune(s)) })
	return 2*len(whole) < len(data)
}

// guessColumns takes the columns for time, object, consumer and size, unless their cells speak against it.
func (t *table) guessColumns() (columns, error) {
	names := []string{"object"}
	if t.width > 1 {
		names = roles[:min(t.width, len(roles))]
	}
	switch usual := strings.Join(names, " "); {
	case t.width == 1:
	case t.width > len(roles):
		return columns{}, t.ask(fmt.Sprintf("has %d columns, and no header says which is which", t.width))
	case t.column(1).operations():
		return columns{}, t.ask(fmt.Sprintf("the second column holds operations such as %s, and not objects", excerpt(t.rows[0][1])))
	case t.width == 4 && t.mostly(movieLensLine.MatchString) && !t.column(3).follows(t.column(1)):
		return columns{}, t.Options.ask(t.data[0], "the columns could be MovieLens's user, movie, rating and time", []string{"consumer object skip time", usual})
	default:
		if doubt := t.againstGuess(); doubt != "" {
			return columns{}, t.ask(doubt, usual)
		}
	}
	c, _ := assignRoles(names, meaningsOf(names)) // no role is named twice
	if c.has(consumerRole) {
		third, objects := t.column(2), t.column(1)
		if third.sizesOf(objects) || objects.again() >= enoughRepeats && !third.constant() && third.follows(objects) {
			t.note("the third column is read as the consumer, but it follows from the object, as a size would; name the columns if that is wrong")
		}
	}
	return c, t.settleGuess(c)
}

// How many rows, and requests for an object again, it takes for a sign to be more than chance.
const enoughRows, enoughRepeats = 10, 3

// againstGuess returns a strong sign that the columns are not in the usual order, or "".
func (t *table) againstGuess() string {
	times, objects := t.column(0), t.column(1)
	fractions := slices.ContainsFunc(times, func(cell string) bool { return strings.ContainsAny(cell, ".,") })
	switch {
	case !times.ordered() && !times.timestamps() && !fractions:
		return "the first column is not in order, so it may not be the time"
	case objects.cacheStatuses():
		return fmt.Sprintf("the second column holds cache statuses such as %s, and not objects", excerpt(objects[0]))
	case t.width == 2:
		return ""
	}
	third := t.column(2)
	switch {
	case third.operations():
		return fmt.Sprintf("the third column holds operations such as %s, and not consumers", excerpt(third[0]))
	case third.cacheStatuses():
		return fmt.Sprintf("the third column holds cache statuses such as %s, and not consumers", excerpt(third[0]))
	case third.paths() && !objects.paths(), objects.addresses() && !third.addresses():
		return "the second column looks like the consumer, and the third like the object"
	case t.width == 3 && (third.numeric() || isDigits(third[0])):
		return fmt.Sprintf("the third column, %s, could be a consumer or a size", third[0])
	case t.width == 3:
		return ""
	}
	return againstSizes(objects, third, t.column(3))
}

func againstSizes(objects, third, fourth column) string {
	// Beside a column of sizes, a lone consumer or a repeat or two say little.
	weak := fourth.large() && (third.constant() || objects.again() < enoughRepeats)
	switch {
	case third.statuses() && len(third) > 2:
		return "the third column holds HTTP statuses, and not consumers"
	case third.sizesOf(objects) && !weak, third.blocks(), third.large() && third.median() >= 256 && fourth.median() < 16:
		return "the third column could be a consumer, but its numbers look like sizes"
	case len(fourth) >= enoughRows && fourth.countsUp() && objects.repeats() && fourth.numbers()[0] <= 1:
		return "the fourth column could be a size, but it counts the rows"
	case len(fourth) > 2 && fourth.timestamps() && !fourth.follows(objects):
		return "the fourth column could be a size, but its numbers look like times"
	case !fourth.constant() && len(third) >= enoughRows && fourth.sizesOf(third) && !fourth.follows(objects):
		return "the sizes follow from the third column and not from the second, so the third may be the object"
	}
	return ""
}

// noteDoubts reports the weak signs of a wrong reading, whoever chose it.
func (t *table) noteDoubts(c columns) {
	objects := t.column(c.index[objectRole])
	switch {
	case objects.operations():
		t.note("the objects, such as %s, look like operations; check the columns", excerpt(objects[0]))
	case len(objects) >= enoughRows && !objects.repeats():
		t.note("no object repeats in the first %d requests; check that the right column is read as the object", len(objects))
	}
	if c.has(sizeRole) && len(objects) >= enoughRows && t.column(c.index[sizeRole]).zeros() {
		t.note("the first %d requests all have size 0; check that the right column is read as the size", len(objects))
	}
	for i := range t.width {
		if cells := t.column(i); !slices.Contains(c.index[:], i) && cells.operations() {
			if j := slices.IndexFunc(cells, func(cell string) bool { return isOperation(cell, writes) }); j >= 0 {
				t.note("column %d has operations such as %s, and every line is replayed as a read", i+1, excerpt(cells[j]))
			}
		}
	}
}
