package format

import (
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// column is the cells of one column in a table's first rows. Its methods are the
// signs of what it holds. Most allow for a few damaged lines.
type column []string

func (t *table) column(i int) column {
	c := make(column, len(t.rows))
	for j, row := range t.rows {
		c[j] = row[i]
	}
	return c
}

func all(cells []string, test func(string) bool) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !test(cell) })
}

// mostly reports whether at least nine cells in ten pass a test.
func (c column) mostly(test func(string) bool) bool {
	failed := 0
	for _, cell := range c {
		if !test(cell) {
			if failed++; 10*failed > len(c) {
				return false
			}
		}
	}
	return len(c) > 0
}

func (c column) distinct() int { return len(slices.Compact(slices.Sorted(slices.Values(c)))) }

// again counts the cells that an earlier one equals.
func (c column) again() int { return len(c) - c.distinct() }

func (c column) repeats() bool { return c.again() > 0 }

func (c column) constant() bool { return len(c) > 1 && c.distinct() == 1 }

func (c column) numeric() bool {
	return c.mostly(func(cell string) bool { return isDigits(strings.Replace(cell, ".", "", 1)) })
}

func (c column) numbers() (numbers []float64) {
	for _, cell := range c {
		if x, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64); err == nil {
			numbers = append(numbers, x)
		}
	}
	return numbers
}

func (c column) median() float64 {
	numbers := c.numbers()
	if slices.Sort(numbers); len(numbers) == 0 {
		return 0
	}
	return numbers[len(numbers)/2]
}

// large reports whether the cells are numbers that look more like bytes than like a type or a node.
func (c column) large() bool {
	return c.mostly(func(cell string) bool { return isDigits(cell) || cell == "-" }) && c.median() >= 64
}

// follows reports whether an object that comes again has the same cell again.
func (c column) follows(objects column) bool {
	last := map[string]string{}
	var again, same int
	for i, object := range objects {
		if cell, seen := last[object]; seen {
			if again++; cell == c[i] {
				same++
			}
		}
		last[object] = c[i]
	}
	return again > 0 && 10*same >= 9*again
}

func (c column) sizesOf(objects column) bool { return c.large() && !c.statuses() && c.follows(objects) }

// variedSizesOf is a surer sign than sizesOf: one size for all follows from any column.
func (c column) variedSizesOf(objects column) bool {
	return c.sizesOf(objects) && !c.constant() && !c.codes()
}

func (c column) zeros() bool {
	return all(c, func(cell string) bool { return cell == "0" || cell == "-" })
}

// codes reports whether the cells are a few small numbers next to each other, as types are.
func (c column) codes() bool {
	const most, largest = 32, 999
	n := c.distinct()
	if n < 2 || n > most || !all(c, isDigits) {
		return false
	}
	numbers := c.numbers()
	return len(numbers) > 0 && slices.Max(numbers) <= largest && slices.Max(numbers)-slices.Min(numbers) < float64(2*n)
}

// outnumbers reports whether the column has far more different cells than another.
func (c column) outnumbers(other column) bool {
	return c.distinct() >= max(enoughRows, 4*other.distinct())
}

// namedAs reports whether the cells are a role's word and a number, such as user4 or video_168.
func (c column) namedAs(r role) bool {
	return c.mostly(func(cell string) bool {
		i := strings.IndexAny(cell, "0123456789")
		if i <= 0 {
			return false
		}
		word := normalizeName(cell[:i])
		return word != "id" && word != "name" && meaningOf(word).role == r
	})
}

// blocks reports whether the cells are the sizes of requests to a disk.
func (c column) blocks() bool {
	return len(c) > 2 && c.large() && !slices.ContainsFunc(c.numbers(), func(x float64) bool { return int(x)%512 != 0 })
}

// rising reports whether the cells are numbers that go up, and never down.
func (c column) rising() bool { return c.numeric() && slices.IsSorted(c.numbers()) && !c.constant() }

// countsUp reports whether the cells could be the numbers of the rows.
func (c column) countsUp() bool {
	return len(c) > 2 && all(c, isDigits) && !c.repeats() && c.rising()
}

// ordered reports whether the cells are times that seldom go back. A random order
// goes back at every second step.
func (c column) ordered() bool {
	times := c.numbers()
	if 2*len(times) <= len(c) {
		return c.timestamps()
	}
	backwards := 0
	for i := 1; i < len(times); i++ {
		if times[i] < times[i-1] {
			backwards++
		}
	}
	return 4*backwards <= len(times)
}

// climbs reports whether the cells go up far more often than down. Unlike ordered, it
// is false of a column that mostly stays the same.
func (c column) climbs() bool {
	numbers := c.numbers()
	if 2*len(numbers) <= len(c) {
		return c.timestamps() && !c.constant()
	}
	var up, down int
	for i := 1; i < len(numbers); i++ {
		if numbers[i] > numbers[i-1] {
			up++
		} else if numbers[i] < numbers[i-1] {
			down++
		}
	}
	return up > 2*down
}

// timestamps reports whether the cells are dates or times of day, or seconds or
// milliseconds since 1970. Those are times in any order.
func (c column) timestamps() bool {
	return c.mostly(func(cell string) bool {
		whole, _, _ := strings.Cut(strings.Replace(cell, ",", ".", 1), ".")
		recent := isDigits(whole) && (len(whole) == 10 || len(whole) == 13) && whole[0] == '1'
		return recent || strings.Contains(cell, ":") && isTime(cell, 0)
	})
}

var (
	reads  = strings.Fields("get gets head read r")
	writes = strings.Fields("put post set delete del patch options copy list write w add replace cas append prepend incr decr update insert")
)

func isOperation(cell string, among ...[]string) bool {
	cell = strings.ToLower(cell)
	if rest, ok := strings.CutPrefix(cell, "rest."); ok { // as object stores write REST.GET.OBJECT
		cell, _, _ = strings.Cut(rest, ".")
	}
	return slices.ContainsFunc(among, func(names []string) bool { return slices.Contains(names, cell) })
}

func (c column) operations() bool {
	return c.mostly(func(cell string) bool { return isOperation(cell, reads, writes) })
}

var httpStatuses = strings.Fields("200 204 206 301 302 303 304 307 400 401 403 404 416 499 500 502 503 504")

func (c column) statuses() bool {
	return slices.Contains(c, "200") && all(c, func(cell string) bool { return slices.Contains(httpStatuses, cell) })
}

// cacheStatus matches what caches log of a request: HIT, TCP_MISS/200, RefreshHit.
var cacheStatus = regexp.MustCompile(`(?i)^((tcp|udp)_\w+(/\d+)?|(\w+[_-]|refresh)?(hit|miss)|expired|stale|updating|revalidated|bypass|pass|dynamic)$`)

func (c column) cacheStatuses() bool { return c.mostly(cacheStatus.MatchString) }

func isAddress(cell string) bool {
	_, err := netip.ParseAddr(cell)
	return err == nil
}

func (c column) addresses() bool { return c.mostly(isAddress) }

func (c column) paths() bool {
	return c.mostly(func(cell string) bool { return strings.HasPrefix(cell, "/") || strings.Contains(cell, "://") })
}
