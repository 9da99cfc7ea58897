package format

import (
	"fmt"
	"slices"
	"strings"
)

// namedColumns believes the names that the file gives its columns.
func (t *table) namedColumns() (columns, error) {
	meanings := t.meanings()
	if err := t.checkID(meanings); err != nil {
		return columns{}, err
	}
	c, err := assignRoles(t.names, meanings)
	if err != nil {
		return c, t.ask(err.Error())
	}
	if !c.has(objectRole) {
		// Where only one column is left, there is only one reading.
		left := candidates(meanings, noRole)
		if len(left) != 1 || t.column(left[0]).operations() || t.column(left[0]).statuses() || t.column(left[0]).cacheStatuses() {
			return c, t.ask("no column has a name that is known for the object")
		}
		c.index[objectRole] = left[0]
	}
	return c, t.settleRivals(c, meanings)
}

// meanings returns what the file's names say of its columns.
func (t *table) meanings() []meaning {
	meanings := meaningsOf(t.names)
	for i, name := range t.names {
		if dot := strings.LastIndexByte(name, '.'); t.keyed && dot >= 0 && meanings[i].role == noRole {
			// Under another key, "id" or "name" may be anything's.
			if inner := meaningOf(name[dot+1:]); inner.role != objectRole || t.column(i).paths() {
				meanings[i] = meaning{inner.role, max(inner.rank, rareAlias), inner.unit}
			}
		}
	}
	// Beside a usual name for the object, the first release ignored the rare names of
	// the other roles. Such files keep their results.
	if best := candidates(meanings, objectRole); len(best) > 0 && meanings[best[0]].rank < rareAlias && !t.keyed && !isComment(t.header) {
		for i, m := range meanings {
			if m.rank == rareAlias && m.role != objectRole {
				meanings[i] = meaning{role: noRole}
			}
		}
	}
	return meanings
}

// checkID takes the role of the object from a column called id, if that is the row's own.
func (t *table) checkID(meanings []meaning) error {
	id := slices.IndexFunc(t.names, func(name string) bool { return normalizeName(name) == "id" })
	if id < 0 || !slices.Contains(candidates(meanings, objectRole), id) || len(t.rows) < 2 {
		return nil
	}
	others := slices.Clone(meanings)
	others[id] = meaning{role: noRole}
	ids, rivals := t.column(id), candidates(others, objectRole)
	repeats := func(i int) bool {
		return i != id && t.column(i).repeats() && !t.column(i).constant() && !t.column(i).operations()
	}
	switch {
	case ids.repeats() && len(rivals) > 0:
		t.note("reads %q as the object, and ignores %q; name the columns if that is wrong", t.names[id], t.names[rivals[0]])
	case ids.repeats():
	case len(rivals) > 0 && (ids.countsUp() || repeats(rivals[0])):
		meanings[id] = others[id]
	case ids.countsUp() && slices.ContainsFunc(candidates(others, noRole), repeats):
		return t.ask(fmt.Sprintf("%q only counts the rows, so it is hardly the object", t.names[id]))
	}
	return nil
}
