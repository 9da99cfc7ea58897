package format

import (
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

// rank is how surely a name gives its role. Of several columns, the first rank gets it.
type rank int

const (
	ownName rank = iota
	alias
	rareAlias
)

// aliases is what else a header may call each role, as normalizeName leaves it.
var aliases = [...][noRole][]string{
	ownName: {{"time"}, {"object"}, {"consumer"}, {"size"}},
	alias: {
		timeRole:     strings.Fields("t ts timestamp date datetime arrival arrivaltime seconds"),
		objectRole:   strings.Fields("objectid objectname obj objid id name key url uri path content contentid item itemid file"),
		consumerRole: strings.Fields("consumerid client clientid clientip user userid node router receiver"),
		sizeRole:     strings.Fields("bytes sizebytes objectsize objsize length contentlength"),
	},
	rareAlias: {
		timeRole: strings.Fields("timelocal timeiso8601 unixtime epoch eventtime clocktime createdat"),
		objectRole: strings.Fields("movie movieid video videoid trackid songid productid pageid photoid fileid filename objectkey " +
			"cachekey request requesturi requesturl requestpath csuri csuristem lbn lba blockid"),
		consumerRole: strings.Fields("requester ip cip remoteip remoteaddr clientaddr srcip sourceip customerid"),
		sizeRole:     strings.Fields("sizeinbytes scbytes bytessent bodybytessent responsesize filesize"),
	},
}

// timeUnits is what may follow the name of the time column, as in time_ms.
var timeUnits = map[string]string{"s": "s", "sec": "s", "seconds": "s", "ms": "ms", "us": "us", "µs": "us", "ns": "ns", "days": days}

// normalizeName leaves a name's letters and digits, in lower case.
func normalizeName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// meaning is what a column's name says of it.
type meaning struct {
	role role
	rank rank
	unit string // of a time, if the name gives one
}

func meaningOf(name string) meaning {
	name = normalizeName(name)
	if name == "seconds" {
		return meaning{timeRole, alias, "s"}
	}
	for k, byRole := range aliases {
		if r := slices.IndexFunc(byRole[:], func(names []string) bool { return slices.Contains(names, name) }); r >= 0 {
			return meaning{role: role(r), rank: rank(k)}
		}
	}
	for _, stem := range []string{"time", "timestamp", "ts"} {
		if suffix, ok := strings.CutPrefix(name, stem); ok && timeUnits[suffix] != "" {
			return meaning{timeRole, alias, timeUnits[suffix]}
		}
	}
	return meaning{role: noRole}
}

func meaningsOf(names []string) []meaning {
	meanings := make([]meaning, len(names))
	for i, name := range names {
		meanings[i] = meaningOf(name)
	}
	return meanings
}

// candidates returns the columns that have the best claim to a role.
func candidates(meanings []meaning, r role) (best []int) {
	for i, m := range meanings {
		switch {
		case m.role != r:
		case len(best) == 0 || m.rank < meanings[best[0]].rank:
			best = []int{i}
		case m.rank == meanings[best[0]].rank:
			best = append(best, i)
		}
	}
	return best
}

// columns says which cell of a line has each role.
type columns struct {
	names []string
	index [noRole]int // -1 for none
	unit  string      // of a time that is a plain number, if its name gives one
}

func (c *columns) has(r role) bool { return c.index[r] >= 0 }

// assignRoles gives each role to its first candidate. The error is for a role that has several.
func assignRoles(names []string, meanings []meaning) (c columns, err error) {
	c.names = names
	for r := range noRole {
		best := append(candidates(meanings, r), -1)
		if c.index[r] = best[0]; len(best) > 2 {
			err = fmt.Errorf("both %q and %q could be the %s", names[best[0]], names[best[1]], roles[r])
		}
	}
	if c.has(timeRole) {
		c.unit = meanings[c.index[timeRole]].unit
	}
	return c, err
}

func columnWords(text string) []string { return strings.Fields(strings.ReplaceAll(text, ",", " ")) }

// parseColumns reads Options.Columns: a role for each column in turn, or else
// pairs such as object=url, which pick some of a header's columns by name.
func parseColumns(text string, header []string) (names []string, err error) {
	byName := strings.Contains(text, "=")
	if byName {
		names = slices.Repeat([]string{"skip"}, len(header))
	}
	for _, word := range columnWords(text) {
		name, column, paired := strings.Cut(word, "=")
		i := slices.IndexFunc(header, func(h string) bool { return normalizeName(h) == normalizeName(column) })
		switch {
		case name != "skip" && meaningOf(name).role == noRole:
			return nil, fmt.Errorf("columns: %w", spec.Unknown(name, append(slices.Clone(roles), "skip")))
		case !byName:
			names = append(names, name)
		case !paired || header == nil:
			return nil, fmt.Errorf("columns: %s: pairs such as object=url need a header, and then every word must be a pair", word)
		case i < 0:
			return nil, fmt.Errorf("columns: %w", spec.Unknown(column, header))
		default:
			names[i] = name
		}
	}
	return names, nil
}

// words returns the columns as a user names them.
func (c *columns) words() []string {
	words := slices.Repeat([]string{"skip"}, len(c.names))
	for r, i := range c.index {
		if i >= 0 {
			words[i] = roles[r]
		}
	}
	if c.has(timeRole) && c.unit != "" && c.unit != "s" {
		words[c.index[timeRole]] += "_" + c.unit
	}
	return words
}

// describe says how each column is read.
func (c *columns) describe() string {
	read := c.words()
	for i, name := range c.names {
		switch m := meaningOf(name); {
		case read[i] == "skip":
			read[i] = fmt.Sprintf("%q (ignored)", name)
		case m.role == noRole || m.rank == rareAlias:
			read[i] = fmt.Sprintf("%q as %s", name, read[i])
		}
	}
	return strings.Join(read, ", ")
}
