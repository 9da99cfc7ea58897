package report

import (
	"maps"
	"math"
	"slices"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// pooling makes one line from a table of each of a policy's runs, along their column x.
type pooling func(x string, runs []*run, tables []*table) []chart.Point

// pool sums a function of the tables' rows for each value of the column x, and returns
// those values in order.
func pool(tables []*table, x string, of func(t *table, row int) float64) (xs []float64, sums map[float64]float64) {
	sums = map[float64]float64{}
	for _, t := range tables {
		for row := range t.rows {
			if at := t.number(row, x); !math.IsNaN(at) {
				sums[at] += of(t, row)
			}
		}
	}
	return slices.Sorted(maps.Keys(sums)), sums
}

func perRequest(column string) pooling {
	return func(x string, runs []*run, tables []*table) (points []chart.Point) {
		xs, sums := pool(tables, x, func(t *table, row int) float64 { return t.number(row, column) })
		requests := total(runs, "requests")
		for _, at := range xs {
			points = append(points, chart.Point{X: at, Y: compare.Ratio(sums[at], requests)})
		}
		return points
	}
}

// distribution is the cumulative one. It skips steps too small to see, and the slowest
// thousandth, which would squeeze the rest into a corner.
func distribution(x string, _ []*run, tables []*table) (points []chart.Point) {
	const leastStep, end = 0.005, 0.999
	xs, counts := pool(tables, x, func(t *table, row int) float64 { return t.number(row, "requests") })
	var all, sum, drawn float64
	for _, at := range xs {
		all += counts[at]
	}
	for i, at := range xs {
		if i == 0 {
			points = append(points, chart.Point{X: at})
		}
		sum += counts[at]
		if share := sum / all; share >= end {
			return append(points, chart.Point{X: at, Y: share})
		} else if share-drawn >= leastStep {
			points, drawn = append(points, chart.Point{X: at, Y: share}), share
		}
	}
	return points
}
