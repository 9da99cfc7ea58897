package chart

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	margin     = 3  // points around a figure
	lineHeight = 10 // of small text
	swatch     = 22 // the width of a legend's sample
)

// legend flows above a plot, where it covers no data.
type legend struct {
	entries []entry
	height  vg.Length
}

type entry struct {
	label string
	style Style
	at    vg.Point // from the top left corner
}

// newLegend names each series, but only counts the muted ones.
func newLegend(series []Series) (l legend) {
	const gap, room = 8, columnWidth - 2*margin
	var muted []Series
	for _, s := range series {
		if s.Style == Muted {
			muted = append(muted, s)
		} else {
			l.entries = append(l.entries, entry{label: s.Name, style: s.Style})
		}
	}
	if len(muted) == 1 {
		l.entries = append(l.entries, entry{label: muted[0].Name, style: Muted})
	} else if len(muted) > 1 {
		l.entries = append(l.entries, entry{label: fmt.Sprintf("%d others", len(muted)), style: Muted})
	}
	x := room
	for i := range l.entries {
		e := &l.entries[i]
		e.label = fit(small, e.label, room-swatch-margin)
		width := swatch + margin + small.Width(e.label)
		if x+width > room {
			x, l.height = 0, l.height+lineHeight
		}
		e.at, x = vg.Point{X: x, Y: lineHeight/2 - l.height}, x+width+gap
	}
	return l
}

// draw fills the canvas with white, and returns the part that the legend leaves.
func (l legend) draw(c draw.Canvas, lines bool) draw.Canvas {
	c = blank(c)
	for _, e := range l.entries {
		at := e.at.Add(vg.Point{X: c.Min.X, Y: c.Max.Y})
		if lines {
			c.StrokeLine2(e.style.line(), at.X, at.Y, at.X+swatch, at.Y)
		}
		if !lines {
			e.style.mark(c, at.Add(vg.Point{X: swatch - margin}))
		} else if e.style.hasMarkers() {
			e.style.mark(c, at.Add(vg.Point{X: swatch / 2}))
		}
		write(c, at.Add(vg.Point{X: swatch + margin}), e.label)
	}
	return draw.Crop(c, 0, -margin, 0, -l.height-margin)
}

// blank fills the canvas with white, and returns the part inside the margins.
func blank(c draw.Canvas) draw.Canvas {
	c.SetColor(color.White)
	c.Fill(c.Path())
	return draw.Crop(c, margin, -margin, margin, -margin)
}
