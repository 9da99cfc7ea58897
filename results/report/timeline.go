package report

import (
	"math"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// timeBin is the sums over some intervals of timelines, for a weighted mean.
type timeBin struct{ sum, weight float64 }

// intervalOf returns the time between a timeline's rows, or 0 if it has only one.
func intervalOf(t *table, x string) float64 {
	if len(t.rows) < 2 || math.IsNaN(t.number(1, x)-t.number(0, x)) {
		return 0
	}
	return t.number(1, x) - t.number(0, x)
}

// timeBins sums a function of the timelines' rows in at most that many bins of equal width.
// The seeds' intervals may differ, so a bin is a multiple of the longest.
func timeBins(tables []*table, x string, most int, of func(t *table, row int) timeBin) (bins []timeBin, width float64) {
	var end float64
	for _, t := range tables {
		width = max(width, intervalOf(t, x))
		for row := range t.rows {
			if at := t.number(row, x); at > end {
				end = at
			}
		}
	}
	const rounding = 1e-6
	if width > 0 {
		width *= math.Floor((end/width+rounding)/float64(most)) + 1
	}
	index := func(at float64) int {
		if width == 0 {
			return 0
		}
		return int(at/width + rounding)
	}
	bins = make([]timeBin, index(end)+1)
	for _, t := range tables {
		for row := range t.rows {
			if at, b := t.number(row, x), of(t, row); at >= 0 && b.weight > 0 {
				bins[index(at)].sum += b.sum
				bins[index(at)].weight += b.weight
			}
		}
	}
	return bins, width
}

// binMeans puts each mean in the middle of its time, so that no effect appears before its event.
func binMeans(bins []timeBin, width float64) (points []chart.Point) {
	for i, b := range bins {
		points = append(points, chart.Point{X: (float64(i) + 0.5) * width, Y: compare.Ratio(b.sum, b.weight)})
	}
	return points
}

// overTime averages a column, weighted by another if one is named.
func overTime(column, weight string) pooling {
	const maxPoints = 50
	return func(x string, _ []*run, tables []*table) []chart.Point {
		bins, width := timeBins(tables, x, maxPoints, func(t *table, row int) timeBin {
			w := 1.0
			if weight != "" {
				w = t.number(row, weight)
			}
			return timeBin{w * t.number(row, column), w}
		})
		if last := len(bins) - 1; last > 0 && bins[last].weight < bins[last-1].weight/4 {
			bins = bins[:last] // the last downloads' stragglers, too few to mean anything
		}
		return binMeans(bins, width)
	}
}

// perSecond gives the rate of a count, finely enough to show a short outage. A timeline's
// last interval is left out: the run ends within it, which would look like one.
func perSecond(column string) pooling {
	const maxPoints = 250
	return func(x string, _ []*run, tables []*table) []chart.Point {
		bins, width := timeBins(tables, x, maxPoints, func(t *table, row int) timeBin {
			if row == len(t.rows)-1 {
				return timeBin{}
			}
			return timeBin{t.number(row, column), intervalOf(t, x)}
		})
		for len(bins) > 0 && bins[len(bins)-1].weight == 0 {
			bins = bins[:len(bins)-1]
		}
		return binMeans(bins, width)
	}
}
