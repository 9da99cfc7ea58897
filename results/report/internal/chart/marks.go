package chart

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Mark is a labelled place on the X axis.
type Mark struct {
	X     float64
	Label string
}

// drawMarks puts each label on the side and at the end of its mark where it crosses the
// fewest lines. One that would cover another label or mark is left out.
func (l *Lines) drawMarks(c draw.Canvas, p *plot.Plot) {
	if len(l.Marks) == 0 {
		return
	}
	const upright, thickness, gap = math.Pi / 2, 7, 1.5
	x, y := p.Transforms(&c)
	crossed, taken := newRaster(c.Size()), newRaster(c.Size())
	for _, s := range l.Series {
		for i := 1; i < len(s.Points); i++ {
			if a, b := s.Points[i-1], s.Points[i]; !math.IsNaN(a.Y + b.Y) {
				crossed.line(vg.Point{X: x(a.X), Y: y(a.Y)}.Sub(c.Min), vg.Point{X: x(b.X), Y: y(b.Y)}.Sub(c.Min))
			}
		}
	}
	var shown []Mark
	for _, m := range l.Marks {
		if at := x(m.X); c.ContainsX(at) {
			c.StrokeLine2(dashed, at, c.Min.Y, at, c.Max.Y)
			taken.line(vg.Point{X: at - c.Min.X}, vg.Point{X: at - c.Min.X, Y: c.Size().Y})
			shown = append(shown, m)
		}
	}
	style := small
	style.Rotation, style.XAlign = upright, draw.XCenter
	for _, m := range shown {
		label := fit(small, m.Label, c.Size().Y-2*margin)
		half := vg.Point{X: thickness / 2.0, Y: small.Width(label) / 2}
		best, least := vg.Point{}, blocked
		for _, height := range []vg.Length{c.Size().Y - margin - half.Y, margin + half.Y} {
			for _, side := range []vg.Length{1, -1} {
				centre := vg.Point{X: x(m.X) - c.Min.X + side*(gap+half.X), Y: height}
				if box := around(centre, half); taken.count(box) == 0 && crossed.count(box) < least {
					best, least = centre, crossed.count(box)
				}
			}
		}
		if least < blocked {
			taken.fill(around(best, half))
			c.FillText(style, c.Min.Add(best).Sub(vg.Point{X: small.FontExtents().Descent / 2}), label)
		}
	}
}
