package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
)

// Axis is a numeric axis. Its range follows from the data.
type Axis struct {
	Label string // with the unit
	Zero  bool   // the range includes zero
	Whole bool   // ticks are whole numbers
	Log   bool   // it is logarithmic if the values are positive and far apart
}

// span is the range of some values.
type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

// add takes in a value and its margin, where they are defined.
func (s *span) add(value, margin float64) {
	for _, v := range []float64{value, value - margin, value + margin} {
		if !math.IsNaN(v) {
			s.low, s.high = min(s.low, v), max(s.high, v)
		}
	}
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Label.TextStyle.Font, a.Tick.Label.Font = normal.Font, small.Font
		a.Label.TextStyle.Handler, a.Tick.Label.Handler = handler, handler
		a.Label.TextStyle.Color, a.Tick.Label.Color = ink, ink
		a.LineStyle, a.Tick.LineStyle = thinLine, thinLine
		a.Padding, a.Label.Padding, a.Tick.Length = 0, 3, 2.5
	}
	p.X.Tick.Label.YAlign -= 0.2 // clear of the ticks
	return p
}

// apply sets up a plot's axis for data in s, with about that many steps between ticks.
func (a Axis) apply(to *plot.Axis, s span, steps float64) {
	const pad, logFrom = 0.04, 50
	if s.low > s.high {
		s = span{0, 1}
	}
	if a.Log && s.low > 0 && s.high >= logFrom*s.low {
		room := math.Pow(s.high/s.low, pad)
		to.Min, to.Max, to.Scale = s.low/room, s.high*room, logScale{}
		to.Tick.Marker = logTicks(to.Min, to.Max)
		return
	}
	if a.Zero {
		s.add(0, 0)
	}
	if size := max(math.Abs(s.low), math.Abs(s.high)); size == 0 {
		s.high = 1
	} else if s.high-s.low < 1e-6*size {
		s.add(s.low, size/10)
	}
	room := pad * (s.high - s.low)
	to.Min, to.Max = s.low-room, s.high+room
	if a.Zero && s.low == 0 {
		to.Min = 0
	}
	step := round((to.Max - to.Min) / steps)
	if a.Whole {
		step = max(step, 1)
	}
	var ticks plot.ConstantTicks
	for i := math.Ceil(to.Min / step); i*step <= to.Max; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: tickLabel(i*step, step)})
	}
	to.Tick.Marker = ticks
}

// round returns the least of 1, 2 or 5 times a power of ten that is no less than a positive x.
func round(x float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*decade >= x {
			return factor * decade
		}
	}
	return 10 * decade
}

// logScale is plot.LogScale, but for one value. A plot finds its label's place by asking
// for the arithmetic middle of the axis, and would shrink to make room for it there.
type logScale struct{}

func (logScale) Normalize(low, high, x float64) float64 {
	if x == 0.5*(high+low) {
		return 0.5
	}
	return plot.LogScale{}.Normalize(low, high, x)
}

func logTicks(low, high float64) (ticks plot.ConstantTicks) {
	for power := math.Floor(math.Log10(low)); power <= math.Log10(high); power++ {
		decade := math.Pow(10, power)
		for factor := 1.0; factor < 10; factor++ {
			t := plot.Tick{Value: factor * decade}
			if factor == 1 || high/low < 1000 && (factor == 2 || factor == 5) {
				t.Label = tickLabel(t.Value, decade)
			}
			if low <= t.Value && t.Value <= high {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// tickLabel writes a multiple of step with the digits that step needs.
func tickLabel(value, step float64) string {
	switch {
	case value == 0:
		return "0"
	case value < 0:
		return "−" + tickLabel(-value, step)
	case step >= 1e8:
		return strconv.FormatFloat(value/1e9, 'g', 9, 64) + "G"
	case step >= 2e5:
		return strconv.FormatFloat(value/1e6, 'g', 9, 64) + "M"
	case step >= 2e3:
		return strconv.FormatFloat(value/1e3, 'g', 9, 64) + "k"
	}
	return strconv.FormatFloat(value, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-9))), 64)
}

// layer draws inside a plot's axes.
type layer func(draw.Canvas, *plot.Plot)

func (l layer) Plot(c draw.Canvas, p *plot.Plot) { l(c, p) }
