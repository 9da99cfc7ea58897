package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Series is the points of one thing.
type Series struct {
	Name   string
	Style  Style
	Points []Point
}

// Point is a value Y at X. A line has a gap where Y is NaN. Margin is the half-width
// of its error bar, of which there is none if it is zero or NaN.
type Point struct{ X, Y, Margin float64 }

// Mark is a labelled place on the X axis.
type Mark struct {
	X     float64
	Label string
}

// Join is how the points of a series are connected.
type Join int

// The joins.
const (
	Straight Join = iota
	Steps         // a value holds until the next point
	Diagonal      // not at all; a line shows where Y equals X
)

// Lines is a chart with two numeric axes.
type Lines struct {
	X, Y   Axis
	Join   Join
	Series []Series
	Marks  []Mark // in order of X
}

func (l *Lines) size() (width, height vg.Length) {
	return columnWidth, 2.05*vg.Inch + newLegend(l.Series).height
}

func (l *Lines) draw(c draw.Canvas) {
	xs, ys := emptySpan(), emptySpan()
	for _, s := range l.Series {
		for _, p := range s.Points {
			xs.add(p.X, 0)
			ys.add(p.Y, p.Margin)
		}
	}
	if l.Join == Diagonal {
		xs = span{min(xs.low, ys.low), max(xs.high, ys.high)}
		ys = xs
	}
	p := newPlot()
	l.X.apply(&p.X, xs, 8)
	l.Y.apply(&p.Y, ys, 8)
	p.Add(layer(l.drawGuides), layer(l.drawSeries), layer(l.drawMarks))
	p.Draw(newLegend(l.Series).draw(c, l.Join != Diagonal))
}

func (l *Lines) drawGuides(c draw.Canvas, p *plot.Plot) {
	_, y := p.Transforms(&c)
	for _, t := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if t.Value > p.Y.Min {
			c.StrokeLine2(gridLine, c.Min.X, y(t.Value), c.Max.X, y(t.Value))
		}
	}
	if l.Join == Diagonal {
		c.StrokeLine2(dashed, c.Min.X, c.Min.Y, c.Max.X, c.Max.Y)
	}
}

func (l *Lines) drawSeries(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	mutedFirst := func(a, b Series) int { return cmp.Compare(a.Style, b.Style) }
	for _, s := range slices.SortedStableFunc(slices.Values(l.Series), mutedFirst) {
		var line []vg.Point
		for _, pt := range s.Points {
			switch {
			case math.IsNaN(pt.Y) || l.Join == Diagonal:
				c.StrokeLines(s.Style.line(), line)
				line = nil
				continue
			case l.Join == Steps && line != nil:
				line = append(line, vg.Point{X: x(pt.X), Y: line[len(line)-1].Y})
			}
			line = append(line, vg.Point{X: x(pt.X), Y: y(pt.Y)})
		}
		c.StrokeLines(s.Style.line(), line)
		for i, pt := range s.Points {
			if pt.Margin > 0 && s.Style != Muted {
				errorBar(c, s.Style.line(), vg.Point{X: x(pt.X), Y: y(pt.Y - pt.Margin)}, vg.Point{X: x(pt.X), Y: y(pt.Y + pt.Margin)})
			}
			if l.hasMarker(s, i) {
				s.Style.mark(c, vg.Point{X: x(pt.X), Y: y(pt.Y)})
			}
		}
	}
}

// hasMarker reports whether a point gets one. A long line has a few, at other places
// than the next style's; a point that no line reaches always has one.
func (l *Lines) hasMarker(s Series, i int) bool {
	const all, few = 16, 5
	gap := func(i int) bool { return i < 0 || i >= len(s.Points) || math.IsNaN(s.Points[i].Y) }
	switch {
	case gap(i):
		return false
	case l.Join == Diagonal || gap(i-1) && gap(i+1):
		return true
	case s.Style == Muted:
		return false
	}
	every := len(s.Points) / few
	return len(s.Points) <= all || i%every == (3*int(s.Style)%int(Styles))*every/int(Styles)
}

// drawMarks labels each mark that is clear of the label before it, at the top if
// the lines keep mostly to the bottom.
func (l *Lines) drawMarks(c draw.Canvas, p *plot.Plot) {
	x, _ := p.Transforms(&c)
	upright := small
	upright.Rotation, upright.XAlign, upright.YAlign = math.Pi/2, draw.XLeft, draw.YBottom
	from := c.Min.Y + margin
	if l.mostlyBelow((p.Y.Min + p.Y.Max) / 2) {
		from, upright.XAlign = c.Max.Y-margin, draw.XRight
	}
	free := c.Min.X
	for _, m := range l.Marks {
		at := x(m.X)
		if !c.ContainsX(at) {
			continue
		}
		c.StrokeLine2(dashed, at, c.Min.Y, at, c.Max.Y)
		if at-lineHeight >= free {
			c.FillText(upright, vg.Point{X: at - margin, Y: from}, fit(m.Label, c.Size().Y-2*margin))
		}
		free = at
	}
}

func (l *Lines) mostlyBelow(y float64) bool {
	balance := 0
	for _, s := range l.Series {
		for _, pt := range s.Points {
			if pt.Y < y {
				balance++
			} else if pt.Y > y {
				balance--
			}
		}
	}
	return balance > 0
}

// errorBar draws a horizontal or vertical line with a cap at each end.
func errorBar(c draw.Canvas, style draw.LineStyle, from, to vg.Point) {
	across := vg.Point{X: 1.5}
	if from.Y == to.Y {
		across = vg.Point{Y: 1.5}
	}
	style.Width = thinLine.Width
	c.StrokeLines(style, []vg.Point{from.Sub(across), from.Add(across), from, to, to.Sub(across), to.Add(across)})
}
