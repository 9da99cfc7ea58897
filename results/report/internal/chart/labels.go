package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

type nodeLabel struct {
	text string
	box  vg.Rectangle
}

// sides are where a label may lie, in the order of preference.
var sides = []vg.Point{
	{X: 1}, {X: -1}, {Y: -1}, {Y: 1},
	{X: 1, Y: 0.6}, {X: 1, Y: -0.6}, {X: -1, Y: 0.6}, {X: -1, Y: -0.6},
	{X: 0.6, Y: -1}, {X: -0.6, Y: -1}, {X: 0.6, Y: 1}, {X: -0.6, Y: 1},
}

// label names each node that has room beside it, those with the heaviest edges first.
func (p *placement) label() {
	const longest = 1.2 * vg.Inch
	order, weights := make([]int, len(p.Nodes)), make([]float64, len(p.Nodes))
	for v := range order {
		order[v] = v
	}
	for _, e := range p.Edges {
		weights[e.A] += e.Weight
		weights[e.B] += e.Weight
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(weights[b], weights[a]) })
	for _, v := range order {
		if p.Nodes[v].Label == "" {
			continue
		}
		best, least := nodeLabel{text: fit(p.font, p.Nodes[v].Label, longest)}, blocked
		half, gap := vg.Point{X: p.font.Width(best.text)/2 + 0.5, Y: p.font.Font.Size / 2}, p.reach(v)+1
		for i, side := range sides {
			const preference = 8 // for the earlier sides, so that a row of like nodes has its labels alike
			box := around(p.centres[v].Add(vg.Point{X: side.X * (gap + half.X), Y: side.Y * (gap + half.Y)}), half)
			if cost := p.cost(box) + preference*min(i, 4); cost < least && p.plainlyOf(v, box) {
				best.box, least = box, cost
			}
		}
		if least < blocked {
			p.labels = append(p.labels, best)
			p.taken.fill(best.box)
		}
	}
}

// plainlyOf reports whether a label's box is clearly nearer to a node than to any other disc.
func (p *placement) plainlyOf(v int, box vg.Rectangle) bool {
	const clearly = 1.5
	distance := func(at vg.Point) float64 {
		return math.Hypot(float64(max(box.Min.X-at.X, 0, at.X-box.Max.X)), float64(max(box.Min.Y-at.Y, 0, at.Y-box.Max.Y)))
	}
	own := distance(p.centres[v])
	for other, at := range p.centres {
		if other != v && !p.Nodes[other].Square && distance(at) < own+clearly {
			return false
		}
	}
	return true
}
