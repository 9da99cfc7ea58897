package format

import (
	"cmp"
	"fmt"
	"slices"
)

// settleRivals checks each column that got a role by its name against the ignored
// columns that could have that role too.
func (t *table) settleRivals(c columns, meanings []meaning) error {
	var doubts []doubt
	for i, name := range t.names {
		m := meanings[i]
		if m.role == noRole {
			m = meaningOf(name)
		}
		if slices.Contains(c.index[:], i) || len(t.rows) < 3 {
			continue
		}
		if m.role == noRole && t.column(i).timestamps() && t.column(i).climbs() {
			m.role = timeRole
		}
		if m.role != noRole && c.has(m.role) {
			doubts = append(doubts, t.doubtRival(c, i, m))
		}
	}
	return t.settle(cmp.Or(t.header, t.data[0]), c, doubts...)
}

func (t *table) doubtRival(c columns, i int, m meaning) (d doubt) {
	own := c.index[m.role]
	chosen, rival := t.column(own), t.column(i)
	c.index[m.role] = i
	switch {
	case rival.constant():
	case m.role == timeRole:
		// A column called time is often how long the answer took.
		if !chosen.timestamps() && !chosen.climbs() && (rival.timestamps() || rival.climbs()) {
			d.cause, d.strong, c.unit = fmt.Sprintf("%q does not go up as times do, so %q may be the time", t.names[own], t.names[i]), true, m.unit
		}
	case m.role != objectRole:
		if chosen.constant() {
			d.cause = fmt.Sprintf("%q never changes, so %q may be the %s", t.names[own], t.names[i], roles[m.role])
		}
	default:
		if d = t.doubtObject(own, i); d.strong && !c.has(consumerRole) {
			c.index[consumerRole] = own
		}
	}
	d.reading = t.spell(c.words())
	return d
}

func (t *table) doubtObject(own, other int) (d doubt) {
	chosen, rival, name := t.column(own), t.column(other), normalizeName(t.names[own])
	if name == "object" || !rival.repeats() {
		return d
	}
	// An id or a name may be anything's.
	d.strong = (name == "name" || name == "id") && !chosen.follows(rival) && (rival.outnumbers(chosen) || chosen.namedAs(consumerRole))
	if d.strong || name != "id" && !rival.follows(chosen) { // checkID has a note of its own
		d.cause = fmt.Sprintf("%q has %d different values and %q has %d, so either could be the object", t.names[own], chosen.distinct(), t.names[other], rival.distinct())
	}
	return d
}
