// Package chart draws figures for a two-column paper, as SVG and PDF. It knows
// nothing of caching.
package chart

import (
	"bytes"
	"fmt"
	"os"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/opentype"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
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

// Render draws d in both formats. The same drawing gives the same bytes.
func Render(d Drawing) (svg, pdf []byte, err error) {
	defer func() {
		// gonum/plot reports its errors by panicking.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	face, err := pdfFont()
	if err != nil {
		return nil, nil, err
	}
	width, height := d.size()
	svgCanvas, pdfCanvas := vgsvg.New(width, height), vgpdf.New(width, height)
	d.draw(draw.NewCanvas(vg.MultiCanvas(svgCanvas, cp1252Canvas{pdfCanvas, face}), width, height))

	var svgFile, pdfFile bytes.Buffer
	if _, err := svgCanvas.WriteTo(&svgFile); err != nil {
		return nil, nil, err
	}
	if _, err := pdfCanvas.WriteTo(&pdfFile); err != nil {
		return nil, nil, err
	}
	// Arial and Helvetica have the same widths. Labels cannot match: their quotes are escaped.
	const family = `style="font-family:Liberation Sans`
	return bytes.ReplaceAll(svgFile.Bytes(), []byte(family), []byte(family+",Arial,Helvetica,sans-serif")), pdfFile.Bytes(), nil
}

// pdfFont is the typeface cut down to what cp1252Canvas writes. The whole of it would add
// 200 kB to each file.
var pdfFont = sync.OnceValues(func() (*opentype.Font, error) {
	// vgpdf prepares fonts in a temporary folder, and without one it only logs and panics.
	folder, err := os.MkdirTemp("", "cachenet-font")
	if err == nil {
		err = os.Remove(folder)
	}
	if err != nil {
		return nil, fmt.Errorf("PDFs need a temporary folder; set TMPDIR to one: %w", err)
	}
	fpdf.SetDefaultCatalogSort(true)
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())

	var whole bytes.Buffer
	if _, err := font.DefaultCache.Lookup(typeface, textSize).Face.WriteSourceTo(nil, &whole); err != nil {
		return nil, err
	}
	var letters []rune
	for b := range 256 {
		letters = append(letters, charmap.Windows1252.DecodeByte(byte(b)))
	}
	return opentype.Parse(fpdf.UTF8CutFont(whole.Bytes(), string(letters)))
})

// cp1252Canvas writes text in Windows-1252, the only encoding that vgpdf knows, with a
// question mark for any other character.
type cp1252Canvas struct {
	vg.Canvas
	face *opentype.Font
}

func (w cp1252Canvas) FillString(f font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			b = '?'
		}
		encoded = append(encoded, b)
	}
	f.Face = w.face
	w.Canvas.FillString(f, at, string(encoded))
}
