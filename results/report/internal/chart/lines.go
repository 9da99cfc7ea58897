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

const plotHeight = 2.05 * vg.Inch

func (l *Lines) size() (width, height vg.Length) {
	return columnWidth, plotHeight + newLegend(l.Series).height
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
	p.X.Label.Text, p.Y.Label.Text = wrap(l.X.Label, 0.8*columnWidth), wrap(l.Y.Label, 0.8*plotHeight)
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
	unmarkedFirst := func(a, b Series) int { return cmp.Compare(min(a.Style.Marker, 0), min(b.Style.Marker, 0)) }
	for n, s := range slices.SortedStableFunc(slices.Values(l.Series), unmarkedFirst) {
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
			if l.hasMarker(s, n, i) {
				s.Style.mark(c, vg.Point{X: x(pt.X), Y: y(pt.Y)})
			}
		}
	}
}

// hasMarker reports whether point i of the nth series gets one. A long line has a few, at other
// places than the next line's; a point that no line reaches always has one.
func (l *Lines) hasMarker(s Series, n, i int) bool {
	const all, few = 16, 5
	gap := func(i int) bool { return i < 0 || i >= len(s.Points) || math.IsNaN(s.Points[i].Y) }
	switch {
	case gap(i):
		return false
	case l.Join == Diagonal || gap(i-1) && gap(i+1):
		return true
	case !s.Style.hasMarkers():
		return false
	}
	every := len(s.Points) / few
	return len(s.Points) <= all || i%every == (2*n+1)*every/(2*len(l.Series))
}

// errorBar draws a horizontal or vertical line with a cap at each end.
func errorBar(c draw.Canvas, style draw.LineStyle, from, to vg.Point) {
	across := vg.Point{X: 1.5}
	if from.Y == to.Y {
		across = vg.Point{Y: 1.5}
	}
	style.Width, style.Dashes = thinLine.Width, nil
	c.StrokeLines(style, []vg.Point{from.Sub(across), from.Add(across), from, to, to.Sub(across), to.Add(across)})
}
