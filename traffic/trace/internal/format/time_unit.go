package format

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// checkTimeUnit looks for signs that times without a unit are not seconds.
func (t *table) checkTimeUnit(c columns) error {
	if !c.has(timeRole) || c.unit != "" || t.phases != nil {
		return nil
	}
	times := t.column(c.index[timeRole])
	in := func(units ...string) (readings []string) {
		for _, unit := range units {
			words := c.words()
			words[c.index[timeRole]] = "time_" + unit
			readings = append(readings, t.spell(words))
		}
		return readings
	}
	first := cmp.Or(t.header, t.data[0])
	numbers := times.numbers()
	// Spreadsheets count days from 1900. These are the years 1990 to 2050.
	const firstDay, lastDay = 32874, 54789
	switch median := times.median(); {
	case 2*len(numbers) <= len(times):
	case median > math.MaxInt64/1e9:
		units := []string{"ms", "us", "ns"}[min(2, int(math.Log10(min(median, 1e30))-11)/3):]
		return t.Options.ask(first, fmt.Sprintf("time: %s is out of range for seconds", times[0]), in(units...))
	case slices.ContainsFunc(numbers, func(x float64) bool { return !(x >= firstDay && x <= lastDay) }):
	case strings.HasPrefix(normalizeName(c.names[c.index[timeRole]]), "date") || areDayFractions(times):
		return t.Options.ask(first, fmt.Sprintf("time: %s looks like a spreadsheet's day number, and not like seconds", times[0]), in(days, "s"))
	default:
		t.note("times such as %s are read as seconds. If they are a spreadsheet's day numbers, use %s", times[0], t.withColumns(in(days)[0]))
	}
	return nil
}

// areDayFractions reports whether the cells have many decimals, and yet are all
// whole seconds if taken for days.
func areDayFractions(times column) bool {
	decimals := 0
	for _, cell := range times {
		if i := strings.IndexAny(cell, ".,"); i >= 0 {
			decimals = max(decimals, len(strings.TrimRight(cell[i+1:], "0")))
		}
	}
	const secondsADay = 86400
	rounding := secondsADay*math.Pow10(-decimals) + 1e-5
	return decimals >= 6 && times.distinct() > 2 && !slices.ContainsFunc(times.numbers(), func(x float64) bool {
		return math.Abs(math.Remainder(x*secondsADay, 1)) > rounding
	})
}
