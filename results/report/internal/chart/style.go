package chart

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Style is the look of a series: one of the Colours, one of the Markers and one of the
// Dashes, each counted from 0. The last two tell series apart in grey print.
type Style struct{ Colour, Marker, Dash int }

// The choices that a Style has.
const (
	Colours = len(palette)
	Markers = len(shapes) * fillings
	Dashes  = len(dashes)
)

// The styles with a meaning. Their lines have no markers.
var (
	Muted = Style{Marker: -1} // thin and grey, behind the others
	Limit = Style{Marker: -2} // black and dashed, for what is computed and not measured
)

// palette starts with dark grey and with Okabe and Ito's colours for colour-blind readers,
// but for their yellow, which is faint on white.
var palette = [...]uint32{
	0x4d4d4d, 0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x882255, 0x999933, 0x332288, 0xee6677, 0x117733,
	0x8c510a, 0xaa4499, 0x44aa99, 0x6677cc,
}

var dashes = [...][]vg.Length{nil, {4, 1.5}, {1, 1.2}, {4, 1.2, 1, 1.2}, {2.2, 2.2}}

var (
	ink      = rgb(0x111111)
	gridLine = draw.LineStyle{Color: rgb(0xe6e8eb), Width: 0.4}
	thinLine = draw.LineStyle{Color: ink, Width: 0.5}
	dashed   = draw.LineStyle{Color: rgb(0x666666), Width: 0.5, Dashes: []vg.Length{2, 2}}
)

// Hex returns the style's colour as CSS writes it.
func (s Style) Hex() string { return hex(palette[s.Colour]) }

func hex(colour uint32) string { return fmt.Sprintf("#%06x", colour) }

func rgb(c uint32) color.Color {
	return color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 255}
}

// mix returns the colour a share of the way from a to b.
func mix(a, b uint32, share float64) color.Color {
	var mixed uint32
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(uint8(a>>shift)), float64(uint8(b>>shift))
		mixed |= uint32(math.Round(from+(to-from)*share)) << shift
	}
	return rgb(mixed)
}

// tint is light enough for a black error bar to show on it.
func (s Style) tint() color.Color { return mix(palette[s.Colour], 0xffffff, 0.3) }

func (s Style) hasMarkers() bool { return s.Marker >= 0 }

func (s Style) line() draw.LineStyle {
	switch s {
	case Muted:
		return draw.LineStyle{Color: rgb(0xaab1ba), Width: 0.4}
	case Limit:
		return draw.LineStyle{Color: ink, Width: 0.7, Dashes: []vg.Length{3, 2}}
	}
	return draw.LineStyle{Color: rgb(palette[s.Colour]), Width: 0.9, Dashes: dashes[s.Dash]}
}

func (s Style) mark(c draw.Canvas, at vg.Point) {
	switch colour := s.line().Color; s {
	case Muted:
		polygon(12, 0, 1.3).fill(c, at, colour)
	case Limit:
		c.StrokeLine2(draw.LineStyle{Color: colour, Width: 1}, at.X, at.Y-2.5, at.X, at.Y+2.5)
	default:
		drawMarker(c, s.Marker, at, colour)
	}
}
