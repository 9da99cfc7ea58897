package format

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cachenet/cachenet/internal/layout"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

func init() { writers["svg"] = writeSVG }

const (
	svgMargin    = 40.0
	svgFontSize  = 11.0
	svgCharWidth = 6.5 // a generous mean for a sans-serif font of that size
	svgCell      = 4   // pixels; the grid on which captions are kept apart
)

func writeSVG(b *bytes.Buffer, g Document) error {
	const legendHeight, legendWidth = 40, 420
	points, onMap := g.Layout()
	corner, size := layout.Bounds(points)
	inner := max(real(size), legendWidth)
	for v := range points {
		points[v] += complex(svgMargin+(inner-real(size))/2, svgMargin+legendHeight) - corner
	}
	width, height := inner+2*svgMargin, imag(size)+2*svgMargin+legendHeight
	for v, n := range g.Nodes {
		width = max(width, real(points[v])+textWidth(caption(n))+svgMargin)
	}

	fmt.Fprintf(b, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f"`, width, height)
	fmt.Fprintf(b, ` font-family="sans-serif" font-size="%g">`+"\n", svgFontSize)
	b.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	drawLegend(b, g)
	drawLinks(b, g, points, onMap)
	radius := 7.0
	if onMap {
		radius = 4
	}
	for v, n := range g.Nodes {
		drawNode(b, n.Role, points[v], radius, strings.TrimSpace(n.ID+" "+n.Label))
	}
	drawCaptions(b, g, points, radius, onMap)
	b.WriteString("</svg>\n")
	return nil
}

func drawLegend(b *bytes.Buffer, g Document) {
	fmt.Fprintf(b, `<text x="%g" y="24" font-size="14">%s</text>`+"\n", svgMargin, g.Summary)
	x := svgMargin + 5
	for _, role := range roles {
		if slices.ContainsFunc(g.Nodes, func(n netlist.Node) bool { return n.Role == role }) {
			drawNode(b, role, complex(x, 42), 5, role)
			fmt.Fprintf(b, `<text x="%g" y="46">%s</text>`+"\n", x+10, role)
			x += 90
		}
	}
}

func drawLinks(b *bytes.Buffer, g Document, points []point, onMap bool) {
	b.WriteString(`<g stroke="#a0a8b0" fill="none">` + "\n")
	for _, l := range g.Links {
		from, to := points[l.A], points[l.B]
		bend := (from + to) / 2
		if !onMap && imag(from) == imag(to) {
			// A straight link within a row would hide behind the nodes between.
			bend -= complex(0, min(60, math.Abs(real(to-from))/2))
		}
		title := strings.TrimSpace(caption(g.Nodes[l.A]) + " - " + caption(g.Nodes[l.B]) + " " + describeLink(l))
		fmt.Fprintf(b, `<path d="M%s Q%s %s"><title>%s</title></path>`+"\n", svgPoint(from), svgPoint(bend), svgPoint(to), escapeXML(title))
	}
	b.WriteString("</g>\n")
}

func svgPoint(p point) string { return fmt.Sprintf("%.1f,%.1f", real(p), imag(p)) }

// drawNode draws a router as a disc and a host as a square, larger if it serves.
func drawNode(b *bytes.Buffer, role string, at point, radius float64, title string) {
	rounding := 0.0
	switch role {
	case netlist.Router:
		rounding = radius
	case netlist.Consumer:
		radius *= 0.65
	}
	fmt.Fprintf(b, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1[3]f" rx="%g" fill="%s"><title>%s</title></rect>`+"\n",
		real(at)-radius, imag(at)-radius, 2*radius, rounding, colours[role], escapeXML(title))
}

// drawCaptions writes a name beside each node, unless that would cover a node
// or an earlier name. A map has no room for its consumers' names.
func drawCaptions(b *bytes.Buffer, g Document, points []point, radius float64, onMap bool) {
	covered := map[[2]int]bool{}
	cover := func(cells [][2]int) {
		for _, cell := range cells {
			covered[cell] = true
		}
	}
	for _, p := range points {
		cover(cellsOf(p-complex(radius, radius), complex(2*radius, 2*radius)))
	}
	b.WriteString(`<g fill="#222">` + "\n")
	for v, n := range g.Nodes {
		if onMap && n.Role == netlist.Consumer {
			continue
		}
		corner := points[v] + complex(radius+svgCell, -svgFontSize/2)
		cells := cellsOf(corner, complex(textWidth(caption(n)), svgFontSize))
		if !slices.ContainsFunc(cells, func(cell [2]int) bool { return covered[cell] }) {
			cover(cells)
			fmt.Fprintf(b, `<text x="%.1f" y="%.1f">%s</text>`+"\n", real(corner), imag(corner)+svgFontSize-2, escapeXML(caption(n)))
		}
	}
	b.WriteString("</g>\n")
}

func textWidth(text string) float64 { return svgCharWidth * float64(utf8.RuneCountInString(text)) }

func cellsOf(corner, size point) (cells [][2]int) {
	first, last := corner/svgCell, (corner+size)/svgCell
	for x := int(real(first)); x <= int(real(last)); x++ {
		for y := int(imag(first)); y <= int(imag(last)); y++ {
			cells = append(cells, [2]int{x, y})
		}
	}
	return cells
}
