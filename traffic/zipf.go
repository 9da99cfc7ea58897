package traffic

import (
	"math"
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/spec"
)

func init() {
	alpha := spec.Float("alpha", 0.8, 0, math.Inf(1), "the exponent; a higher value sends more requests to the top ranks")
	distributions.Add(spec.Info{
		Name:    "zipf",
		Summary: "Zipf: the object of rank r is requested in proportion to r^-alpha",
		Params:  []spec.Param{alpha},
	}, func(catalog uint64, v spec.Values) sampler { return newZipf(catalog, v.Float("alpha"), 0) })
	distributions.Add(spec.Info{
		Name:    "mzipf",
		Summary: "Mandelbrot-Zipf: the object of rank r is requested in proportion to (r+q)^-alpha",
		Params: []spec.Param{
			alpha,
			spec.Float("q", 10, 0, math.Inf(1), "the plateau; a higher value makes the top ranks more alike"),
		},
	}, func(catalog uint64, v spec.Values) sampler { return newZipf(catalog, v.Float("alpha"), v.Float("q")) })
}

// zipf samples by rejection-inversion (Hörmann and Derflinger, 1996).
//
// The curve (x+q)^-alpha is convex, so the area under it from r-½ to r+½ is at
// least its height at r. draw picks a point by area, and accepts the nearest rank
// if the point lies in the right-hand part of that strip whose area equals the
// height. Rank 1, where the curve may be steep, is given exactly its share, which
// keeps rejections rare for any exponent.
//
// The only error is rounding: ranks rarer than about 1e-16 are right in sum, not
// one by one.
type zipf struct {
	top     curve   // seen from rank 1
	end     float64 // distance from rank 1 to the end of the last strip
	skipped float64 // area from rank 1 to the start of the second strip
	total   float64 // 1 for rank 1, and the area of the other strips
	sure    float64 // a point this far from its rank, or further right, is accepted
}

func newZipf(catalog uint64, alpha, q float64) *zipf {
	z := &zipf{top: curve{alpha, 1 + q}, end: float64(catalog) - 0.5}
	z.skipped = z.top.area(0.5)
	z.total = 1 + (z.top.area(z.end) - z.skipped)
	z.sure = z.top.shift(1).acceptsFrom() // no later strip rejects more than the second
	return z
}

func (z *zipf) draw(rng *rand.Rand) uint64 {
	for {
		u := rng.Float64()*z.total - 1
		if u < 0 {
			return 1
		}
		x := z.top.distance(z.skipped + u)
		if !(x < z.end) { // rounding went past the end, perhaps to NaN
			continue
		}
		below := math.Floor(x + 0.5)
		if x-below >= z.sure || x-below >= z.top.shift(below).acceptsFrom() {
			return 1 + uint64(below)
		}
	}
}

// upTo sums the first thousands of ranks. Beyond them, the area under the curve is
// the sum to many digits.
func (z *zipf) upTo(rank uint64) (sum float64) {
	summed := min(rank, 5000)
	for x := range summed {
		sum += z.top.height(float64(x))
	}
	return sum + (z.top.area(float64(rank)-0.5) - z.top.area(float64(summed)-0.5))
}

// curve is (1 + x/base)^-alpha: the weights as seen from the rank base-q, with that
// rank at x = 0 and a height of 1. Measuring from the rank in question keeps the
// precision that differences of nearly equal areas would lose.
type curve struct{ alpha, base float64 }

func (c curve) shift(ranks float64) curve { return curve{c.alpha, c.base + ranks} }

func (c curve) height(x float64) float64 { return math.Pow(1+x/c.base, -c.alpha) }

// area integrates the curve from 0 to x.
func (c curve) area(x float64) float64 {
	l := math.Log1p(x / c.base)
	return c.base * l * slope(math.Expm1, (1-c.alpha)*l)
}

// distance is the inverse of area.
func (c curve) distance(area float64) float64 {
	a := area / c.base
	return c.base * expm1(a*slope(math.Log1p, (1-c.alpha)*a))
}

// acceptsFrom returns the x from which the area up to ½ is 1.
func (c curve) acceptsFrom() float64 { return c.distance(c.area(0.5) - 1) }

// slope returns f(x)/x for an f that is close to x near 0. Through it, alpha = 1
// and its neighbours need no formulas of their own.
func slope(f func(float64) float64, x float64) float64 {
	if x == 0 {
		return 1
	}
	return f(x) / x
}

// expm1 is math.Expm1, which is slow, and needed only where e^x is near 1.
func expm1(x float64) float64 {
	if x > 1 {
		return math.Exp(x) - 1
	}
	return math.Expm1(x)
}
