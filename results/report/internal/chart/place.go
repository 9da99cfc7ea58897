package chart

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// placement is a Network on paper, in points from the bottom left corner of its area.
type placement struct {
	*Network
	area    vg.Point
	radius  vg.Length
	centres []vg.Point
	font    text.Style
	labels  []nodeLabel

	taken, crossed *raster // by nodes and labels; by edges
}

const (
	smallest     = 1.5  // radius of a disc, in points
	clearance    = 1.5  // points around a node
	mostCompared = 1000 // the nodes up to which each pair is checked for overlap
	crowded      = 60   // the nodes above which labels are smaller
)

// place scales the layout to the page, and then moves what would overlap there.
func (n *Network) place() *placement {
	p := &placement{Network: n, font: small, radius: vg.Length(max(smallest, min(6, 32/math.Sqrt(float64(len(n.Nodes))))))}
	if p.font.XAlign = draw.XCenter; len(n.Nodes) > crowded {
		p.font.Font.Size--
	}
	anchors := p.anchors()
	var free []int
	for v, anchor := range anchors {
		if anchor < 0 {
			free = append(free, v)
		}
	}
	p.scale(free)
	switch {
	case len(free) > mostCompared:
	case n.Map:
		p.separate(free)
	default:
		p.shrink(free) // moving them would mix up the rows
	}
	p.taken, p.crossed = newRaster(p.area), newRaster(p.area)
	for _, v := range free {
		p.taken.fill(p.box(v, p.centres[v]))
	}
	for _, e := range n.Edges {
		if anchors[e.A] < 0 && anchors[e.B] < 0 {
			p.crossed.line(p.centres[e.A], p.centres[e.B])
		}
	}
	for v, anchor := range anchors {
		if anchor >= 0 {
			p.attach(v, anchor)
		}
	}
	p.label()
	return p
}

// anchors returns for each square that hangs off one disc, and lies close to it, that disc.
// The other nodes have -1.
func (p *placement) anchors() []int {
	const near = 40 // in the layout's pixels
	anchors, degrees := make([]int, len(p.Nodes)), make([]int, len(p.Nodes))
	for _, e := range p.Edges {
		anchors[e.A], anchors[e.B] = e.B, e.A
		degrees[e.A]++
		degrees[e.B]++
	}
	for v, node := range p.Nodes {
		if peer := p.Nodes[anchors[v]]; !node.Square || degrees[v] != 1 || peer.Square || cmplx.Abs(node.At-peer.At) > near {
			anchors[v] = -1
		}
	}
	return anchors
}

// scale fits some nodes into the area, with room around them for labels and attached squares.
func (p *placement) scale(nodes []int) {
	const tallest, largest, flattest, side, above, below = 4.5 * vg.Inch, 0.7, 0.3, 24, 28, 22
	narrowed := p.narrowOcean(nodes)
	chain := !p.Map && !slices.ContainsFunc(nodes, func(v int) bool { return real(p.Nodes[v].At) != real(p.Nodes[nodes[0]].At) })
	position := func(v int) (x, y float64) {
		if x, y = real(p.Nodes[v].At), imag(p.Nodes[v].At); chain {
			return y, x // across the page
		}
		return narrowed(x), y
	}
	xs, ys := emptySpan(), emptySpan()
	for _, v := range nodes {
		x, y := position(v)
		xs.add(x, 0)
		ys.add(y, 0)
	}
	p.area.X = pageWidth - 2*margin
	across := min(largest, float64(p.area.X-2*side)/(xs.high-xs.low), float64(tallest)/(ys.high-ys.low))
	down := across
	if !p.Map {
		down = min(max(across, flattest), float64(tallest)/(ys.high-ys.low))
	}
	p.area.Y = vg.Length((ys.high-ys.low)*down) + above + below
	for v := range p.Nodes {
		x, y := position(v)
		x, y = x-(xs.low+xs.high)/2, ys.high-y
		p.centres = append(p.centres, vg.Point{X: p.area.X/2 + vg.Length(x*across), Y: below + vg.Length(y*down)})
	}
}

// narrowOcean returns a mapping of x that shrinks the widest empty strip of a crowded map.
func (p *placement) narrowOcean(nodes []int) func(x float64) float64 {
	const widest = 0.15 // of the rest
	var from, cut float64
	if p.Map && len(nodes) > crowded {
		var xs []float64
		for _, v := range nodes {
			xs = append(xs, real(p.Nodes[v].At))
		}
		slices.Sort(xs)
		for i := 1; i < len(xs); i++ {
			gap := xs[i] - xs[i-1]
			if rest := xs[len(xs)-1] - xs[0] - gap; rest > 0 && gap-widest*rest > cut {
				from, cut = xs[i-1], gap-widest*rest
			}
		}
	}
	return func(x float64) float64 {
		if x > from {
			return x - cut
		}
		return x
	}
}

// shrink makes the discs small enough not to touch, as far as they stay visible.
func (p *placement) shrink(nodes []int) {
	for i, a := range nodes {
		for _, b := range nodes[:i] {
			d := p.centres[a].Sub(p.centres[b])
			p.radius = min(p.radius, max(smallest, 0.45*vg.Length(math.Sqrt(float64(d.Dot(d))))))
		}
	}
}

// separate pushes overlapping nodes apart, as those of one city are on a map.
func (p *placement) separate(nodes []int) {
	const rounds, goldenAngle = 40, 2.39996
	for round, moved := 0, true; moved && round < rounds; round++ {
		moved = false
		for i, a := range nodes {
			for _, b := range nodes[:i] {
				d, least := p.centres[a].Sub(p.centres[b]), p.reach(a)+p.reach(b)+clearance
				if d.Dot(d) >= (least-0.1)*(least-0.1) {
					continue
				}
				distance, angle := cmplx.Polar(complex(float64(d.X), float64(d.Y)))
				if distance == 0 {
					angle = goldenAngle * float64(i)
				}
				push := polar((least-vg.Length(distance))/2, angle)
				p.centres[a], p.centres[b], moved = p.inside(p.centres[a].Add(push)), p.inside(p.centres[b].Sub(push)), true
			}
		}
	}
}

func (p *placement) inside(at vg.Point) vg.Point {
	return vg.Point{X: max(p.radius, min(at.X, p.area.X-p.radius)), Y: max(p.radius, min(at.Y, p.area.Y-p.radius))}
}

func polar(length vg.Length, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(length)
}

// reach is the distance from a node's centre to its farthest point.
func (p *placement) reach(v int) vg.Length {
	if p.Nodes[v].Square {
		return max(p.radius, 2.5)
	}
	return p.radius
}

func (p *placement) box(v int, centre vg.Point) vg.Rectangle {
	return around(centre, vg.Point{X: p.reach(v), Y: p.reach(v)})
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

// attach puts a square beside its disc: on the nearest ring with a free place, off the
// edges if it can, and above the disc if it has the choice.
func (p *placement) attach(v, anchor int) {
	const rings, directions, stalk = 8, 16, 4
	from := p.centres[anchor]
	least := math.MaxInt
	for ring := 0; ring < rings && least >= blocked; ring++ {
		for i := range directions {
			turn := float64((i+1)/2*(1-i%2*2)) / directions // 0, -1, 1, -2, ...
			at := from.Add(polar(p.reach(anchor)+stalk+p.reach(v)*vg.Length(1+ring), 2*math.Pi*(0.25+turn)))
			if cost := p.cost(p.box(v, at)); cost < least {
				p.centres[v], least = at, cost
			}
		}
	}
	p.taken.fill(p.box(v, p.centres[v]))
	p.crossed.line(from, p.centres[v])
}

const blocked = 1 << 20

// cost is blocked or more for a box that covers a node or a label. Below that it grows with
// the edges under the box, and with what lies near enough to be taken for its owner.
func (p *placement) cost(box vg.Rectangle) int {
	const nearby = 3
	if covered := p.taken.count(box); covered > 0 {
		return blocked + covered
	}
	halo := vg.Point{X: nearby, Y: nearby}
	return 2*p.crossed.count(box) + p.taken.count(vg.Rectangle{Min: box.Min.Sub(halo), Max: box.Max.Add(halo)})
}
