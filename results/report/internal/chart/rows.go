package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Rows is a chart with a named row for each category, so that long names stay level.
// A point's X is the index of its row, from the top, and its Y is drawn along Value.
type Rows struct {
	Title  string // of the names, if they need one
	Names  []string
	Value  Axis
	Series []Series
	Bars   bool    // from zero, in place of markers
	Shared bool    // a row holds several series, which a legend names
	Limit  float64 // unless 0, a line across the rows marks this value
}

func (r *Rows) legend() legend {
	if !r.Shared {
		return legend{}
	}
	return newLegend(r.Series)
}

// lanes lists the styles that lie side by side in a row.
func (r *Rows) lanes() (styles []Style) {
	if !r.Shared {
		return nil
	}
	for _, s := range r.Series {
		if !slices.Contains(styles, s.Style) {
			styles = append(styles, s.Style)
		}
	}
	return styles
}

// labels returns the rows' names and the axis's label as they fit, and the width beside the names.
func (r *Rows) labels() (names plot.ConstantTicks, value string, room vg.Length) {
	room = columnWidth
	for i, name := range r.Names {
		names = append(names, plot.Tick{Value: -float64(i), Label: fit(small, name, 0.55*columnWidth)})
		room = min(room, columnWidth-small.Width(names[i].Label))
	}
	return names, wrap(r.Value.Label, room-8*margin), room
}

func (r *Rows) titleHeight() vg.Length {
	if r.Title == "" {
		return 0
	}
	return lineHeight
}

func (r *Rows) size() (width, height vg.Length) {
	const axis, roomy, lane = 27, 14, 5.5
	rows := vg.Length(len(r.Names))
	pitch := max(lineHeight, min(roomy, 10*roomy/rows), lane*vg.Length(len(r.lanes())+1))
	_, value, _ := r.labels()
	return columnWidth, axis + normal.Height(value) + pitch*rows + r.titleHeight() + r.legend().height
}

func (r *Rows) draw(c draw.Canvas) {
	values := emptySpan()
	for _, s := range r.Series {
		for _, p := range s.Points {
			values.add(p.Y, p.Margin)
		}
	}
	if r.Limit != 0 {
		values.add(r.Limit, 0)
	}
	names, value, room := r.labels()
	p := newPlot()
	r.Value.apply(&p.X, values, float64(room/32))
	p.X.Label.Text = value
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0.4-float64(len(names)), 0.6, names
	p.Add(layer(r.drawGuides), layer(r.drawSeries), layer(r.drawLimit))
	c = draw.Crop(r.legend().draw(c, false), 0, 0, 0, -r.titleHeight())
	c.FillText(normal, vg.Point{X: c.Min.X, Y: c.Max.Y + margin}, fit(normal, r.Title, c.Size().X))
	p.Draw(c)
}

func (r *Rows) drawGuides(c draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&c)
	for i := range r.Names {
		switch row := -float64(i); {
		case r.Shared && i%2 == 0:
			c.SetColor(rgb(0xf1f3f5))
			c.Fill(vg.Rectangle{Min: vg.Point{X: c.Min.X + 1, Y: y(row - 0.5)}, Max: vg.Point{X: c.Max.X, Y: y(row + 0.5)}}.Path())
		case !r.Shared && !r.Bars:
			c.StrokeLine2(gridLine, c.Min.X, y(row), c.Max.X, y(row))
		}
	}
	for _, t := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		style := gridLine
		if t.Value == 0 {
			style = dashed
		}
		if t.Value > p.X.Min {
			c.StrokeLine2(style, x(t.Value), c.Min.Y, x(t.Value), c.Max.Y)
		}
	}
}

func (r *Rows) drawLimit(c draw.Canvas, p *plot.Plot) {
	if x, _ := p.Transforms(&c); r.Limit != 0 {
		c.StrokeLine2(Limit.line(), x(r.Limit), c.Min.Y, x(r.Limit), c.Max.Y)
	}
}

func (r *Rows) drawSeries(c draw.Canvas, p *plot.Plot) {
	const halfBar = 0.35
	x, y := p.Transforms(&c)
	lanes := r.lanes()
	for _, s := range r.Series {
		var offset float64
		if r.Shared {
			offset = float64(slices.Index(lanes, s.Style)+1)/float64(len(lanes)+1) - 0.5
		}
		for _, pt := range s.Points {
			if math.IsNaN(pt.Y) {
				continue
			}
			row, whisker := -pt.X-offset, s.Style.line()
			if r.Bars {
				whisker = thinLine
				c.SetColor(s.Style.tint())
				c.Fill(vg.Rectangle{Min: vg.Point{X: x(0), Y: y(row - halfBar)}, Max: vg.Point{X: x(pt.Y), Y: y(row + halfBar)}}.Path())
			} else {
				s.Style.mark(c, vg.Point{X: x(pt.Y), Y: y(row)})
			}
			if pt.Margin > 0 && (s.Style != Muted || !r.Shared) {
				errorBar(c, whisker, vg.Point{X: x(pt.Y - pt.Margin), Y: y(row)}, vg.Point{X: x(pt.Y + pt.Margin), Y: y(row)})
			}
		}
	}
}
