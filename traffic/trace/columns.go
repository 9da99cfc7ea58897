package trace

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/internal/spec"
)

// role is what a column holds.
type role int

const (
	timeRole role = iota
	objectRole
	consumerRole
	sizeRole
	noRole
)

// roles names the roles, in the order of a file without a header.
var roles = []string{"time", "object", "consumer", "size"}

// aliases is what else a header may call each role, as normalizeName leaves it.
var aliases = [noRole][]string{
	timeRole:     strings.Fields("t ts timestamp date datetime arrival arrivaltime seconds"),
	objectRole:   strings.Fields("objectid objectname obj objid id name key url uri path content contentid item itemid file"),
	consumerRole: strings.Fields("consumerid client clientid clientip user userid node router receiver"),
	sizeRole:     strings.Fields("bytes sizebytes objectsize objsize length contentlength"),
}

// timeUnits is what may follow the name of the time column, as in time_ms.
var timeUnits = map[string]string{"s": "s", "sec": "s", "seconds": "s", "ms": "ms", "us": "us", "µs": "us", "ns": "ns"}

// normalizeName leaves a name's letters and digits, in lower case.
func normalizeName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// roleOf returns what a column's name says of it, and the unit of plain times.
func roleOf(name string) (_ role, unit string) {
	name = normalizeName(name)
	for r := range noRole {
		if name == roles[r] || slices.Contains(aliases[r], name) {
			return r, "s"
		}
	}
	for _, stem := range []string{"time", "timestamp", "ts"} {
		if suffix, ok := strings.CutPrefix(name, stem); ok && timeUnits[suffix] != "" {
			return timeRole, timeUnits[suffix]
		}
	}
	return noRole, ""
}

func hasRole(want role) func(name string) bool {
	return func(name string) bool {
		r, _ := roleOf(name)
		return r == want
	}
}

// columns says which cell of a line has each role.
type columns struct {
	names []string
	index [noRole]int // -1 for none
	unit  string      // of a time that is a plain number
}

func (c *columns) has(r role) bool { return c.index[r] >= 0 }

// nameColumns gives each role to the column of its own name, or else of an alias.
func nameColumns(names []string) (columns, error) {
	c := columns{names: names}
	for r := range noRole {
		candidates := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return normalizeName(name) != roles[r] })
		if len(candidates) == 0 {
			candidates = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !hasRole(r)(name) })
		}
		if len(candidates) > 1 {
			return c, fmt.Errorf("both %q and %q could be the %s; call just one column %[3]s", candidates[0], candidates[1], roles[r])
		}
		c.index[r] = slices.IndexFunc(names, func(name string) bool { return slices.Contains(candidates, name) })
	}
	if !c.has(objectRole) {
		return c, errors.New("no column is the object")
	}
	if c.has(timeRole) {
		_, c.unit = roleOf(names[c.index[timeRole]])
	}
	return c, nil
}

// parseColumns reads Source.Columns.
func parseColumns(text string) (names []string, err error) {
	for name := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		if name != "skip" && hasRole(noRole)(name) {
			return nil, fmt.Errorf("columns: %w", spec.Unknown(name, append(slices.Clone(roles), "skip")))
		}
		names = append(names, name)
	}
	return names, nil
}

// describe says how each column is read.
func (c *columns) describe() string {
	read := make([]string, len(c.names))
	for i, name := range c.names {
		read[i] = fmt.Sprintf("%q (ignored)", name)
		if r := slices.Index(c.index[:], i); r >= 0 {
			read[i] = roles[r]
		}
	}
	return strings.Join(read, ", ")
}
