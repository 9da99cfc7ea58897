package chart

import (
	"iter"
	"math"

	"gonum.org/v1/plot/vg"
)

// raster records which square points of an area are in use.
type raster struct {
	width, height int
	used          []bool
}

func newRaster(area vg.Point) *raster {
	width, height := int(area.X), int(area.Y)
	return &raster{width, height, make([]bool, width*height)}
}

// cells yields the index of each cell that a box touches, and -1 for those outside the area.
func (r *raster) cells(box vg.Rectangle) iter.Seq[int] {
	return func(yield func(int) bool) {
		for y := int(math.Floor(float64(box.Min.Y))); vg.Length(y) < box.Max.Y; y++ {
			for x := int(math.Floor(float64(box.Min.X))); vg.Length(x) < box.Max.X; x++ {
				i := y*r.width + x
				if x < 0 || y < 0 || x >= r.width || y >= r.height {
					i = -1
				}
				if !yield(i) {
					return
				}
			}
		}
	}
}

func (r *raster) fill(box vg.Rectangle) {
	for i := range r.cells(box) {
		if i >= 0 {
			r.used[i] = true
		}
	}
}

func (r *raster) line(from, to vg.Point) {
	d := to.Sub(from)
	steps := max(d.X, -d.X, d.Y, -d.Y, 1)
	for i := vg.Length(0); i <= steps; i++ {
		r.fill(around(from.Add(d.Scale(i/steps)), vg.Point{X: 0.5, Y: 0.5}))
	}
}

// count returns how many of a box's cells are in use or outside the area.
func (r *raster) count(box vg.Rectangle) (n int) {
	for i := range r.cells(box) {
		if i < 0 || r.used[i] {
			n++
		}
	}
	return n
}
