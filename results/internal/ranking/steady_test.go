package ranking

import (
	"testing"

	"github.com/cachenet/cachenet/results/internal/compare"
)

func TestSteadySumsUpTheSeeds(t *testing.T) {
	for want, answers := range map[string][]string{
		"yes":               {"yes", "yes", "yes"},
		"yes (1 unchecked)": {"yes", "", "yes"},
		"yes (2 unchecked)": {"", "", "yes"},
		"no":                {"no", "no", "no"},
		"no (1 of 3)":       {"yes", "", "no"},
		"":                  {"", "", ""},
	} {
		scenario := compare.Group([]int{0, 1, 2}, "", func(i int) compare.Place { return compare.Place{Policy: "lce", Seed: uint64(i)} })[0]
		table := New(scenario, HitRatio, func(i int) Run { return Run{Steady: answers[i]} })
		if got := table.Entries[0].Steady(); got != want {
			t.Errorf("%q gives %q, want %q", answers, got, want)
		}
	}
}
