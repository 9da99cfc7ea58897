package steady

import "math"

// batch is a stretch of consecutive requests, long enough to be nearly independent of
// its neighbours.
type batch struct {
	middle     float64 // the requests before its middle, since the start of the run
	requests   float64
	hits, hops float64 // for one request
}

// trend is how much a figure changes each time that the length of the run doubles.
type trend struct {
	mean, slope float64
	err         float64 // the slope's standard error
}

// fewestBatches is the least from which an error can be estimated.
const fewestBatches = 8

// fit draws a straight line through a figure over the logarithm of the requests so far,
// by weighted least squares. The error comes from the scatter about that line.
func fit(batches []batch, figure func(batch) float64) trend {
	if len(batches) < fewestBatches {
		return trend{err: math.Inf(1)}
	}
	var requests, meanX, meanY float64
	for _, b := range batches {
		requests += b.requests
		meanX += b.requests / requests * (math.Log2(b.middle) - meanX)
		meanY += b.requests / requests * (figure(b) - meanY)
	}
	var xx, xy, yy float64
	for _, b := range batches {
		x, y := math.Log2(b.middle)-meanX, figure(b)-meanY
		xx, xy, yy = xx+b.requests*x*x, xy+b.requests*x*y, yy+b.requests*y*y
	}
	scatter := max(yy-xy*xy/xx, 0) / float64(len(batches)-2)
	return trend{meanY, xy / xx, math.Sqrt(scatter / xx)}
}

// relative returns the trend as a share of its mean.
func (t trend) relative() trend {
	if t.mean == 0 {
		return t
	}
	return trend{1, t.slope / t.mean, t.err / t.mean}
}

// moves reports whether the slope is beyond both the tolerance and the noise.
func (t trend) moves() bool { return math.Abs(t.slope) > max(tolerance, noise*t.err) }

// flat reports whether the slope is shown to be small.
func (t trend) flat() bool {
	return math.Abs(t.slope) <= tolerance && math.Abs(t.slope)+2*t.err <= 2*tolerance
}
