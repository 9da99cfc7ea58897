package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// shape is the corners of a polygon around the origin.
type shape []vg.Point

// polygon is a regular one, with a corner at the angle turn, in degrees. With two radii
// it is a star.
func polygon(corners int, turn float64, radii ...vg.Length) (s shape) {
	n := corners * len(radii)
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * (turn/360 + float64(i)/float64(n)))
		s = append(s, vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radii[i%len(radii)]))
	}
	return s
}

// cross has four arms, one of them at the angle turn.
func cross(turn float64) (s shape) {
	const arm, waist, halfAngle = 2.8, 1.2, 18
	before, after, inner := polygon(4, turn-halfAngle, arm), polygon(4, turn+halfAngle, arm), polygon(4, turn+45, waist)
	for i := range inner {
		s = append(s, before[i], after[i], inner[i])
	}
	return s
}

// shapes are those of markers. Each comes filled, hollow and half filled.
var shapes = [...]shape{
	polygon(16, 0, 2), polygon(4, 45, 2.5), polygon(3, 90, 2.8), polygon(4, 0, 2.6), polygon(3, 270, 2.8),
	cross(45), polygon(5, 90, 3.2, 1.4), cross(0), polygon(3, 180, 2.8), polygon(3, 0, 2.8),
	{{X: -2, Y: 2.2}, {X: 2, Y: 2.2}, {X: 0.3}, {X: 2, Y: -2.2}, {X: -2, Y: -2.2}, {X: -0.3}}, // an hourglass
	{{X: -2.4, Y: 2}, {Y: 0.3}, {X: 2.4, Y: 2}, {X: 2.4, Y: -2}, {Y: -0.3}, {X: -2.4, Y: -2}}, // a bow tie
	{{Y: 3.2}, {X: 1.4}, {Y: -3.2}, {X: -1.4}},                                                // a thin diamond
	{{X: -2.7, Y: 1.2}, {X: 2.7, Y: 1.2}, {X: 2.7, Y: -1.2}, {X: -2.7, Y: -1.2}},              // a flat bar
}

const (
	filled = iota
	hollow
	halfFilled
	fillings
)

func drawMarker(c draw.Canvas, marker int, at vg.Point, colour color.Color) {
	s, filling := shapes[marker%len(shapes)], marker/len(shapes)
	if filling == filled {
		s.fill(c, at, colour)
		return
	}
	s.outline(c, at, color.White, draw.LineStyle{Color: colour, Width: 0.55})
	if filling == halfFilled {
		lower := draw.Canvas{Rectangle: vg.Rectangle{Min: vg.Point{Y: -vg.Inch}}}
		shape(lower.ClipPolygonY(s)).fill(c, at, colour)
	}
}

func (s shape) fill(c draw.Canvas, at vg.Point, colour color.Color) {
	c.SetColor(colour)
	c.Fill(s.path(at))
}

func (s shape) outline(c draw.Canvas, at vg.Point, inside color.Color, line draw.LineStyle) {
	s.fill(c, at, inside)
	c.SetLineStyle(line)
	c.Stroke(s.path(at))
}

func (s shape) path(at vg.Point) (path vg.Path) {
	for _, corner := range s {
		path.Line(at.Add(corner))
	}
	path[0].Type = vg.MoveComp
	path.Close()
	return path
}
