package compare

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// Student's sleep data, for which R's t.test(paired = TRUE) gives 0.002833.
func TestThePValueIsThatOfThePairedTTest(t *testing.T) {
	if p := estimate([]float64{1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4}).p(); math.Abs(p-0.002833) > 1e-6 {
		t.Errorf("p is %v", p)
	}
}

// In order, the values are multiplied by 4, 3, 2 and 1, and none falls below the one before.
func TestHolmStepsDown(t *testing.T) {
	got, want := holm([]float64{0.01, 0.04, math.NaN(), 0.03, 0.005}), []float64{0.03, 0.06, math.NaN(), 0.06, 0.02}
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
}

// The sizes are the usual ones for a paired t test with a power of 0.8, by Cohen's d.
// Those come from the noncentral t, which the estimate may undercut by one.
func TestSeedsNeededFollowThePowerTables(t *testing.T) {
	for _, c := range []struct {
		d                 float64
		comparisons, want int
	}{{1, 1, 10}, {0.8, 1, 15}, {0.5, 1, 34}, {0.2, 1, 199}, {0.5, 5, 51}, {0, 1, MaxSeeds + 1}} {
		if got := estimate([]float64{c.d - 1, c.d, c.d + 1}).SeedsNeeded(c.comparisons); got < c.want-1 || got > c.want {
			t.Errorf("d = %v among %d: %d seeds, want %d", c.d, c.comparisons, got, c.want)
		}
	}
}
