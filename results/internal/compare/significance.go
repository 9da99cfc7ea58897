package compare

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"
)

// Level is the accepted probability of calling any of a family of equal policies different.
const Level = 0.05

// MaxSeeds is the most seeds that SeedsNeeded considers.
const MaxSeeds = 1000

func student(n int) distuv.StudentsT { return distuv.StudentsT{Sigma: 1, Nu: float64(n - 1)} }

func (e Estimate) standardError() float64 { return e.Margin / student(e.N).Quantile(0.975) }

// p is the two-sided p-value of Student's t test that the mean is zero.
func (e Estimate) p() float64 {
	switch {
	case e.N < 2:
		return math.NaN()
	case e.Mean == 0:
		return 1
	case e.Margin == 0:
		return 0
	}
	return 2 * student(e.N).Survival(math.Abs(e.Mean)/e.standardError())
}

// Against compares each of the scenario's samples with one of them, which may be nil.
// It returns the paired differences in a figure, and their p-values corrected for the
// number of comparisons. That of base itself, or of under two shared seeds, is NaN.
func (sc *Scenario[R]) Against(base *Sample[R], figure func(R) float64) (differences []Estimate, p []float64) {
	for _, s := range sc.Samples {
		d, own := s.Paired(base, figure, Difference), math.NaN()
		if s != base {
			own = d.p()
		}
		differences, p = append(differences, d), append(p, own)
	}
	return differences, holm(p)
}

// holm adjusts p-values by Holm's step-down method (Scandinavian Journal of
// Statistics 6, 1979). A NaN is no test, and does not count.
func holm(p []float64) []float64 {
	var order []int
	for i := range p {
		if !math.IsNaN(p[i]) {
			order = append(order, i)
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p[a], p[b]) })
	adjusted, floor := slices.Clone(p), 0.0
	for step, i := range order {
		floor = max(floor, min(1, float64(len(order)-step)*p[i]))
		adjusted[i] = floor
	}
	return adjusted
}

// SeedsNeeded estimates the seeds in all with which a difference of this size and
// spread would be found four times in five, as one of so many open comparisons. It is
// over MaxSeeds if those are too few.
func (e Estimate) SeedsNeeded(comparisons int) int {
	const power = 0.8
	deviation := e.standardError() * math.Sqrt(float64(e.N))
	return e.N + 1 + sort.Search(max(MaxSeeds-e.N, 0), func(more int) bool {
		n := e.N + 1 + more
		t := student(n).Quantile(1-Level/2/float64(comparisons)) + student(n).Quantile(power)
		return t*deviation < math.Abs(e.Mean)*math.Sqrt(float64(n))
	})
}
