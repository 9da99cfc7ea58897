package chart

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cachenet/cachenet/internal/sanitize"
)

// Style is the look of a series: Muted, Reference, a number above that and up to
// Styles, or Limit. Each has a marker of its own, so that it can be told apart without colour.
type Style int

// The styles with a meaning, and the last.
const (
	Muted     Style = 0 // thin and grey, behind the others
	Reference Style = 1 // nearly black
	Styles    Style = Limit - 1
	Limit     Style = Style(len(looks) - 1) // black and dashed, for what is computed and not measured
)

// looks has Okabe and Ito's colours for colour-blind readers, with a wine red in place
// of their yellow, which is faint on white.
var looks = [...]struct {
	colour uint32
	marker polygon
}{
	{0xaab1ba, polygon{corners: 12, radius: 1.5}},
	{0x4d4d4d, polygon{corners: 12, radius: 1.9}},
	{0x0072b2, polygon{corners: 4, radius: 2.4, turn: 45}},
	{0xd55e00, polygon{corners: 3, radius: 2.7, turn: 90}},
	{0x009e73, polygon{corners: 4, radius: 2.5}},
	{0xcc79a7, polygon{corners: 3, radius: 2.7, turn: 270}},
	{0xe69f00, polygon{corners: 12, radius: 1.9, hollow: true}},
	{0x56b4e9, polygon{corners: 4, radius: 2.4, turn: 45, hollow: true}},
	{0x882255, polygon{corners: 3, radius: 2.6, turn: 90, hollow: true}},
	{0x111111, polygon{corners: 4, radius: 1.8, hollow: true}},
}

// Hex returns the style's colour as CSS writes it.
func (s Style) Hex() string { return hex(looks[s].colour) }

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
func (s Style) tint() color.Color { return mix(looks[s].colour, 0xffffff, 0.25) }

func (s Style) colour() color.Color { return rgb(looks[s].colour) }

func (s Style) line() draw.LineStyle {
	if s == Muted {
		return draw.LineStyle{Color: s.colour(), Width: 0.4}
	}
	if s == Limit {
		return draw.LineStyle{Color: s.colour(), Width: 0.7, Dashes: []vg.Length{3, 2}}
	}
	return draw.LineStyle{Color: s.colour(), Width: 0.9}
}

func (s Style) mark(c draw.Canvas, at vg.Point) { looks[s].marker.draw(c, at, s.colour()) }

// polygon is a regular one, with a corner at the angle turn, in degrees.
type polygon struct {
	corners int
	radius  vg.Length
	turn    float64
	hollow  bool
}

func (p polygon) draw(c draw.Canvas, at vg.Point, colour color.Color) {
	if p.hollow {
		p.outlined(c, at, color.White, draw.LineStyle{Color: colour, Width: 0.7})
		return
	}
	c.SetColor(colour)
	c.Fill(p.path(at))
}

func (p polygon) outlined(c draw.Canvas, at vg.Point, fill color.Color, outline draw.LineStyle) {
	path := p.path(at)
	c.SetColor(fill)
	c.Fill(path)
	c.SetLineStyle(outline)
	c.Stroke(path)
}

func (p polygon) path(at vg.Point) (path vg.Path) {
	for i := range p.corners {
		sin, cos := math.Sincos(2 * math.Pi * (p.turn/360 + float64(i)/float64(p.corners)))
		path.Line(at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(p.radius)))
	}
	path[0].Type = vg.MoveComp
	path.Close()
	return path
}

const (
	textSize  = 8 // points
	smallSize = 7
)

var (
	typeface = font.Font{Typeface: "Liberation", Variant: "Sans"}
	ink      = rgb(0x111111)
	gridLine = draw.LineStyle{Color: rgb(0xe6e8eb), Width: 0.4}
	thinLine = draw.LineStyle{Color: ink, Width: 0.5}
	dashed   = draw.LineStyle{Color: rgb(0x666666), Width: 0.5, Dashes: []vg.Length{2, 2}}

	// small starts at its point, and is centred on it vertically.
	small = text.Style{Color: ink, Font: font.From(typeface, smallSize), YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
)

// fit makes a label one printable line, and drops its middle if it is wider than room.
func fit(label string, room vg.Length) string {
	const longest = 200
	label = sanitize.Text(label)
	runes := []rune(label)
	for keep := min(len(runes), longest) / 2; keep > 0 && small.Width(label) > room; keep-- {
		label = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return label
}
