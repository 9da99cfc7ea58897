package chart

import (
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Network is a graph as wide as the page, with shaded discs and weighted edges.
type Network struct {
	Nodes []Node
	Edges []Edge
	Map   bool // so it may not be stretched

	ShadeLabel, WeightLabel, SquareLabel, BlankLabel string

	placed *placement
}

// Node is a disc shaded by a value, white if that is NaN, or else a black square.
type Node struct {
	At     complex128 // in pixels of a screen, x to the right and y down
	Label  string     // written beside it, if there is room
	Shade  float64
	Square bool
}

// Edge joins two nodes, by index.
type Edge struct {
	A, B   int
	Weight float64
}

// ramp is ColorBrewer's YlGnBu, which darkens steadily and so reads without colour.
var ramp = []uint32{0xffffcc, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x0c2c84}

// Ramp returns the colours of evenly spaced shades from zero up, as CSS writes them.
func Ramp() (colours []string) {
	for _, c := range ramp {
		colours = append(colours, hex(c))
	}
	return colours
}

func shade(share float64) color.Color {
	if math.IsNaN(share) {
		return color.White
	}
	place := max(0, min(share, 1)) * float64(len(ramp)-1)
	i := min(int(place), len(ramp)-2)
	return mix(ramp[i], ramp[i+1], place-float64(i))
}

const keyHeight = 18

func (n *Network) placement() *placement {
	if n.placed == nil {
		n.placed = n.place()
	}
	return n.placed
}

// Labelled returns how many of the nodes have room for their label.
func (n *Network) Labelled() int { return len(n.placement().labels) }

func (n *Network) size() (width, height vg.Length) {
	return pageWidth, n.placement().area.Y + 2*margin + keyHeight
}

func (n *Network) draw(c draw.Canvas) {
	c = blank(c)
	p, origin := n.placement(), c.Min.Add(vg.Point{Y: keyHeight})
	at := func(v int) vg.Point { return origin.Add(p.centres[v]) }
	shades, weights := span{}, span{}
	for _, v := range n.Nodes {
		shades.add(v.Shade, 0)
	}
	for _, e := range n.Edges {
		weights.add(e.Weight, 0)
	}
	radius := p.radius
	top, heaviest := 1.0, max(weights.high, 1)
	if shades.high > 0 {
		decade := math.Pow(10, math.Floor(math.Log10(shades.high)))
		top = math.Ceil(shades.high/decade) * decade
	}
	for _, e := range n.Edges {
		c.StrokeLines(edgeLine(e.Weight/heaviest, radius), []vg.Point{at(e.A), at(e.B)})
	}
	for i, v := range n.Nodes {
		if v.Square {
			polygon(4, 45, p.reach(i)).fill(c, at(i), ink)
		} else {
			polygon(int(4*radius)+6, 0, radius).outline(c, at(i), shade(v.Shade/top), draw.LineStyle{Color: ink, Width: radius / 12})
		}
	}
	for _, l := range p.labels {
		c.FillText(p.font, origin.Add(l.box.Min).Add(l.box.Size().Scale(0.5)).Add(vg.Point{Y: p.font.FontExtents().Descent / 2}), l.text)
	}
	n.drawKey(c, top, heaviest, radius)
}

func edgeLine(share float64, radius vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: rgb(0xaab2bb), Width: 0.35 + vg.Length(share)*max(radius, 2.5)}
}

func (n *Network) drawKey(c draw.Canvas, top, heaviest float64, radius vg.Length) {
	const bands, bandWidth, sample, gap = 32, 2, 14, 14
	at := vg.Point{X: c.Min.X + gap, Y: c.Min.Y + keyHeight/3}
	say := func(label string, then vg.Length) {
		write(c, at, label)
		at.X += small.Width(label) + then
	}
	say(n.ShadeLabel+":  0", margin)
	for i := range bands {
		c.SetColor(shade(float64(i) / (bands - 1)))
		// Each band runs to the end, so that no seams show.
		c.Fill(vg.Rectangle{Min: at.Add(vg.Point{X: vg.Length(i) * bandWidth, Y: -3}), Max: at.Add(vg.Point{X: bands * bandWidth, Y: 3})}.Path())
	}
	at.X += bands*bandWidth + margin
	say(strconv.FormatFloat(top, 'g', 3, 64), gap)
	say(n.WeightLabel+":", 2*margin)
	for _, weight := range []float64{0, heaviest} {
		c.StrokeLine2(edgeLine(weight/heaviest, radius), at.X, at.Y, at.X+sample, at.Y)
		at.X += sample + margin
		say(strconv.FormatFloat(weight, 'f', 0, 64), gap/2)
	}
	at.X += gap / 2
	polygon(4, 45, 3).fill(c, at, ink)
	at.X += 2 * margin
	say(n.SquareLabel, gap)
	if slices.ContainsFunc(n.Nodes, func(v Node) bool { return !v.Square && math.IsNaN(v.Shade) }) {
		polygon(16, 0, 2.5).outline(c, at, color.White, thinLine)
		at.X += 2 * margin
		say(n.BlankLabel, 0)
	}
}
