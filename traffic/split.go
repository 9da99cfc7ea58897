package traffic

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Split shares total requests among consumers as if each request chose one in
// proportion to the weights. The shares sum to total, and the time taken grows
// only with its logarithm.
//
// It panics if total or a weight is negative, if the weights have no finite sum,
// or if there are requests but no positive weight.
func Split(total int, weights []float64, rng *rand.Rand) []int {
	rest := make([]float64, len(weights)+1) // rest[i] sums weights[i:]
	for i, w := range slices.Backward(weights) {
		if rest[i] = rest[i+1] + w; !(w >= 0) || math.IsInf(rest[i], 0) {
			panic(fmt.Sprintf("traffic: consumer %d cannot have the weight %v", i, w))
		}
	}
	if total < 0 || total > 0 && rest[0] == 0 {
		panic(fmt.Sprintf("traffic: cannot split %d requests by weights that sum to %v", total, rest[0]))
	}
	shares := make([]int, len(weights))
	for i, w := range weights {
		if w > 0 {
			shares[i] = binomial(total, w/rest[i], rng)
			total -= shares[i]
		}
	}
	return shares
}

// binomial returns how many of n uniform points in [0, 1) fall below p. It draws
// only their median, which has a beta distribution, and goes on with the half that p is in.
func binomial(n int, p float64, rng *rand.Rand) int {
	count := 0
	for n > 0 && p > 0 {
		if p >= 1 {
			return count + n
		}
		left, right := n/2, n-n/2-1
		a, b := gamma(float64(left+1), rng), gamma(float64(right+1), rng)
		if median := a / (a + b); median < p {
			count += left + 1
			n, p = right, (p-median)/(1-median)
		} else {
			n, p = left, p/median
		}
	}
	return count
}

// gamma draws from the gamma distribution with a shape of 1 or more (Marsaglia and Tsang,
// 2000). gonum has it too, but is too heavy for the node program.
func gamma(shape float64, rng *rand.Rand) float64 {
	d := shape - 1.0/3
	for {
		x := rng.NormFloat64()
		v := 1 + x/math.Sqrt(9*d)
		v *= v * v
		if v > 0 && -rng.ExpFloat64() < x*x/2+d*(1-v+math.Log(v)) {
			return d * v
		}
	}
}
