package chart

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas is a vg.Canvas that records the operators of a PDF page. That of gonum/plot
// knows only Windows-1252, and fpdf's Unicode text takes longer than all the rest of a figure.
type pdfCanvas struct {
	page    bytes.Buffer
	letters []rune // written in the typeface
	missing []rune
}

func (c *pdfCanvas) op(operator string, operands ...vg.Length) {
	for _, v := range operands {
		c.page.Write(strconv.AppendFloat(c.page.AvailableBuffer(), math.Round(1000*float64(v))/1000, 'f', -1, 64))
		c.page.WriteByte(' ')
	}
	c.page.WriteString(operator + "\n")
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.op("w", width) }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.op("[")
	c.op("]", pattern...)
	c.op("d", offset)
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	r, g, b, _ := colour.RGBA()
	for _, operator := range []string{"rg", "RG"} {
		c.op(operator, vg.Length(r)/0xffff, vg.Length(g)/0xffff, vg.Length(b)/0xffff)
	}
}

func (c *pdfCanvas) Push()                 { c.op("q") }
func (c *pdfCanvas) Pop()                  { c.op("Q") }
func (c *pdfCanvas) Translate(by vg.Point) { c.op("cm", 1, 0, 0, 1, by.X, by.Y) }
func (c *pdfCanvas) Scale(x, y float64)    { c.op("cm", vg.Length(x), 0, 0, vg.Length(y), 0, 0) }

func (c *pdfCanvas) Rotate(radians float64) {
	x := polar(1, radians)
	c.op("cm", x.X, x.Y, -x.Y, x.X, 0, 0)
}

func (c *pdfCanvas) Stroke(path vg.Path) { c.paint(path, "S") }
func (c *pdfCanvas) Fill(path vg.Path)   { c.paint(path, "f") }

func (c *pdfCanvas) paint(path vg.Path, operator string) {
	for _, part := range path {
		switch to := part.Pos; {
		case part.Type == vg.MoveComp:
			c.op("m", to.X, to.Y)
		case part.Type == vg.LineComp:
			c.op("l", to.X, to.Y)
		case part.Type == vg.CloseComp:
			c.op("h")
		case len(part.Control) == 2:
			c.op("c", part.Control[0].X, part.Control[0].Y, part.Control[1].X, part.Control[1].Y, to.X, to.Y)
		default:
			panic("a chart's paths may have only lines and cubic curves")
		}
	}
	if len(path) > 0 {
		c.op(operator)
	}
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) { panic("a chart may have no images") }

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	for part, foreign := range textRuns(text) {
		if foreign {
			c.outline([]rune(part)[0], face.Font.Size, at)
		} else {
			c.show(part, face.Font.Size, at)
		}
		at.X += textWidth(face, part)
	}
}

// show writes text that the typeface has. A character's code in the font is its code in UTF-16.
func (c *pdfCanvas) show(text string, size vg.Length, at vg.Point) {
	c.letters = append(c.letters, []rune(text)...)
	c.op("BT /F")
	c.op("Tf", size)
	c.op("Td", at.X, at.Y)
	c.op(fmt.Sprintf("<%s> Tj ET", utf16Hex(text)))
}

// outline draws a character that the typeface lacks as a shape. An invisible dash of the
// same width stands for it, so that it can be searched for and copied.
func (c *pdfCanvas) outline(r rune, size vg.Length, at vg.Point) {
	g := fallback(r)
	if g.missing && !slices.Contains(c.missing, r) {
		c.missing = append(c.missing, r)
	}
	c.Fill(g.path(at, size))
	c.op("q 3 Tr")
	c.op("Tz", 100*g.advance)
	c.op(fmt.Sprintf("/Span <</ActualText <FEFF%s>>> BDC", utf16Hex(string(r))))
	c.show("—", size, at)
	c.op("EMC Q")
}
