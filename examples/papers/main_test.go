package main

import (
	"math"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/results"
)

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		low, high, paper, tolerance float64
		want                        string
	}{
		{7, 14, 10, 0, "yes"}, {23, 33, 1.31, 0, "larger"}, {2, 6, 10, 0, "smaller"}, {0.05, 1.11, 20, 0, "negligible"},
		{5, 12, 10, 0, "size undecided"}, {12, 30, 10, 0, "size undecided"},
		{-1, 3, 10, 0, "**no**"}, {-6, -4, 10, 0, "**no**"}, {-1, 8, 10, 0, "undecided"},
		{2, 5, unstated, 0, "yes"}, {0.1, 0.9, unstated, 0, "negligible"}, {-5, -2, unstated, 0, "**no**"}, {-1, 3, unstated, 0, "undecided"},
		{-2, 2, unstated, 3, "yes"}, {-8, -4, unstated, 3, "**no**"}, {0, 4, unstated, 3, "undecided"},
		{math.NaN(), math.NaN(), unstated, 0, "undecided"},
	} {
		if got := (claim{paper: c.paper, unit: percent, tolerance: c.tolerance}).verdict(c.low, c.high); got != c.want {
			t.Errorf("%+v gave %s", c, got)
		}
	}
}

func TestEachReadingHasItsVerdictAndCaveats(t *testing.T) {
	cold, warm := 0, 1000
	sound := []*results.Run{{Warmup: &cold, Steady: "no"}, {Warmup: &warm, Steady: "yes"}}
	doubtful := []*results.Run{{Warmup: &warm, Steady: "no"}, {Fidelity: results.Fidelity{Reasons: []results.Reason{{}}}}, sound[1]}
	// Each sample has a margin of 2.48 about its mean.
	got := table([]claim{{"Faster", 10, percent, []reading{
		{"1/s", series{"trial", []float64{9, 10, 11}, sound}},
		{"9/s", series{"trial", []float64{29, 30, 31}, doubtful}},
	}, 0}})
	want := "| Faster | 10% | 1/s | 10.0 ± 2.5% | yes | `trial`, 3 seeds |\n" +
		"|  |  | 9/s | 30.0 ± 2.5% | larger (1 of 3 runs unsettled) (1 of 3 runs degraded) |  |\n"
	if !strings.HasSuffix(got, want) {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
