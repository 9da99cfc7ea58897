package generate

import (
	"cmp"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/seed"
)

func TestNearestMatchesSorting(t *testing.T) {
	rng := seed.Stream(1, "test sites", 0)
	var sites []complex128
	var sorted []int
	for i := range 50 {
		sites, sorted = append(sites, complex(rng.Float64(), rng.Float64())), append(sorted, i)
		slices.SortFunc(sorted, func(a, b int) int { return cmp.Compare(cmplx.Abs(sites[a]), cmplx.Abs(sites[b])) })
		if got, want := nearest(sites, 0, 3), sorted[:min(3, len(sorted))]; !slices.Equal(got, want) {
			t.Errorf("of %d sites: got %v, want %v", len(sites), got, want)
		}
	}
}
