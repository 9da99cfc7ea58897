package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/cachenet/cachenet/results/internal/compare"
)

// number writes a value, or a dash if it is undefined.
func number(value float64, layout string) string {
	if math.IsNaN(value) {
		return "–"
	}
	return fmt.Sprintf(layout, value)
}

// margin writes the half-width of an interval as layout writes its mean, or nothing.
func margin(e compare.Estimate, layout string) string {
	if e.N < 2 {
		return ""
	}
	return "±" + number(e.Margin, strings.Replace(layout, "+", "", 1))
}

func interval(e compare.Estimate, layout string) string {
	return strings.TrimSuffix(number(e.Mean, layout)+"\u00a0"+margin(e, layout), "\u00a0")
}
