// Package chart draws figures for a two-column paper, as SVG and PDF. It knows
// nothing of caching.
package chart

import (
	"bytes"
	"fmt"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The widths of a column and of the text in ACM's two-column format. IEEE's are a little more.
const (
	columnWidth = 3.33 * vg.Inch
	pageWidth   = 7 * vg.Inch
)

// Drawing is a Lines, a Rows or a Network.
type Drawing interface {
	size() (width, height vg.Length)
	draw(draw.Canvas)
}

// Files is a drawing in both formats.
type Files struct {
	SVG, PDF []byte
	Missing  []rune // the characters for which the PDF has an empty box
}

// Render draws d. The same drawing gives the same bytes.
func Render(d Drawing) (files Files, err error) {
	defer func() {
		// gonum/plot reports its errors by panicking.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	width, height := d.size()
	svg, pdf := vgsvg.New(width, height), &pdfCanvas{}
	d.draw(draw.NewCanvas(vg.MultiCanvas(svg, pdf), width, height))

	var svgFile bytes.Buffer
	if _, err := svg.WriteTo(&svgFile); err != nil {
		return Files{}, err
	}
	// Arial and Helvetica have the same widths. Labels cannot match: their quotes are escaped.
	const family = `style="font-family:Liberation Sans`
	files.SVG = bytes.ReplaceAll(svgFile.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif"))
	files.PDF, err = pdf.file(width, height)
	files.Missing = pdf.missing
	return files, err
}
