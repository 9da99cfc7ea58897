package format

import (
	"cmp"
	"slices"
	"strings"
)

// ask is the error for a table whose columns the user must name. It offers the
// readings that fit the cells best, and then those given.
func (t *table) ask(cause string, more ...string) error {
	readings := t.suggest()
	for _, columns := range more {
		if !slices.Contains(readings, columns) {
			readings = append(readings, columns)
		}
	}
	return t.Options.ask(cmp.Or(t.header, t.data[0]), cause, readings)
}

// suggest returns a reading for each of the columns that look most like the object.
func (t *table) suggest() (readings []string) {
	const most = 3
	cells := make([]column, t.width)
	for i := range cells {
		cells[i] = t.column(i)
	}
	named := t.suggestOthers(cells)
	sizeOf := func(object int) int {
		if named.has(sizeRole) {
			return named.index[sizeRole]
		}
		for i, c := range cells {
			if i != object && !slices.Contains(named.index[:], i) && (c.sizesOf(cells[object]) && i > object || c.blocks()) {
				return i
			}
		}
		if last := t.width - 1; object == last-1 && !slices.Contains(named.index[:], last) && cells[last].large() {
			return last
		}
		return -1
	}
	var sizes []int
	for _, object := range t.likelyObjects(cells, named, sizeOf) {
		if len(readings) < most && !slices.Contains(sizes, object) {
			c := named
			c.index[objectRole], c.index[sizeRole] = object, sizeOf(object)
			readings, sizes = append(readings, t.spell(c.words())), append(sizes, c.index[sizeRole])
		}
	}
	if len(readings) == 0 {
		return []string{t.spell(append([]string{"object"}, slices.Repeat([]string{"skip"}, t.width-1)...))}
	}
	return readings
}

// suggestOthers finds the roles other than the object: by their names, or else by their cells.
func (t *table) suggestOthers(cells []column) columns {
	names := make([]string, t.width)
	copy(names, t.names)
	c, _ := assignRoles(names, meaningsOf(names)) // of several candidates, the first will do
	c.index[objectRole] = -1
	find := func(r role, sign func(column) bool) {
		for i := range cells {
			if !c.has(r) && t.width > 1 && !slices.Contains(c.index[:], i) && sign(cells[i]) {
				c.index[r] = i
			}
		}
	}
	find(timeRole, column.timestamps)
	find(timeRole, column.rising)
	find(consumerRole, column.addresses)
	return c
}

func (t *table) likelyObjects(cells []column, others columns, sizeOf func(int) int) (objects []int) {
	scores := make([]int, t.width)
	for i, c := range cells {
		if slices.Contains(others.index[:], i) || c.operations() || c.statuses() || c.cacheStatuses() {
			continue
		}
		named := i < len(t.names) && meaningOf(t.names[i]).role == objectRole
		// The signs are in the order of their weight.
		for _, sign := range []bool{!c.rising(), !c.constant(), c.paths(), named, sizeOf(i) >= 0} {
			if scores[i] *= 2; sign {
				scores[i]++
			}
		}
		objects = append(objects, i)
	}
	slices.SortStableFunc(objects, func(a, b int) int { return cmp.Or(scores[b]-scores[a], cells[b].distinct()-cells[a].distinct()) })
	return objects
}

// spell writes a word for each column as Options.Columns.
func (t *table) spell(words []string) string {
	if !t.keyed {
		return strings.Join(words, " ") + strings.Repeat(" skip", max(0, t.widest-len(words)))
	}
	var pairs []string
	for i, word := range words {
		if key := t.names[i]; word != "skip" && plainPath.MatchString(key) {
			pairs = append(pairs, word+"="+key)
		} else if word != "skip" {
			pairs = append(pairs, word+"="+normalizeName(key))
		}
	}
	return strings.Join(pairs, " ")
}
