package chart

import (
	"iter"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/cachenet/cachenet/internal/sanitize"
)

const (
	textSize  = 8 // points
	smallSize = 7
)

var (
	typeface = font.Font{Typeface: "Liberation", Variant: "Sans"}
	handler  = textHandler{text.Plain{Fonts: font.DefaultCache}}

	// small starts at its point, and is centred on it vertically.
	small = text.Style{Color: ink, Font: font.From(typeface, smallSize), YAlign: draw.YCenter, Handler: handler}
	// normal is for the labels of axes.
	normal = text.Style{Color: ink, Font: font.From(typeface, textSize), Handler: handler}
)

// unshaped reports whether a character's script can be written glyph by glyph from left to
// right. Arabic, Hebrew and the scripts of India, among others, would come out wrong.
func unshaped(r rune) bool {
	return unicode.In(r, unicode.Latin, unicode.Common, unicode.Inherited, unicode.Greek, unicode.Cyrillic, unicode.Armenian,
		unicode.Georgian, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul, unicode.Bopomofo)
}

func isForeign(r rune) bool {
	if r < utf8.RuneSelf {
		return false
	}
	index, _ := font.DefaultCache.Lookup(typeface, textSize).Face.GlyphIndex(nil, r)
	return index == 0 || !unshaped(r) || r > 0xffff
}

// textRuns splits text into runs in the typeface, and single foreign characters.
func textRuns(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for rest := text; rest != ""; {
			end := strings.IndexFunc(rest, isForeign)
			foreign := end == 0
			if foreign {
				_, end = utf8.DecodeRuneInString(rest)
			} else if end < 0 {
				end = len(rest)
			}
			if !yield(rest[:end], foreign) {
				return
			}
			rest = rest[end:]
		}
	}
}

func textWidth(face font.Face, text string) (width vg.Length) {
	for part, foreign := range textRuns(text) {
		if foreign {
			width += fallback([]rune(part)[0]).advance * face.Font.Size
		} else {
			width += face.Width(part)
		}
	}
	return width
}

// textHandler is text.Plain with the true widths of foreign characters.
type textHandler struct{ text.Plain }

func (h textHandler) Box(line string, f font.Font) (width, height, depth vg.Length) {
	face := h.Fonts.Lookup(f, f.Size)
	extents := face.Extents()
	return textWidth(face, line), extents.Ascent, extents.Descent
}

func (h textHandler) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	if strings.ContainsFunc(label, isForeign) {
		plain := style
		plain.Handler = h.Plain
		sin, cos := math.Sincos(style.Rotation)
		at = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(vg.Length(style.XAlign) * (style.Width(label) - plain.Width(label))))
	}
	h.Plain.Draw(c, label, style, at)
}

// write draws small text whose lower-case letters are level with the point.
func write(c draw.Canvas, at vg.Point, label string) {
	c.FillText(small, at.Add(vg.Point{Y: small.FontExtents().Descent}), label)
}

// fit makes a label one printable line, and drops its middle if it is wider than room.
func fit(style text.Style, label string, room vg.Length) string {
	const longest = 200
	label = sanitize.Text(label)
	runes := []rune(label)
	for keep := min(len(runes), longest) / 2; keep > 0 && style.Width(label) > room; keep-- {
		label = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return label
}

// wrap is fit for the label of an axis, which may take two lines. It breaks before the
// unit if it can, and else where the lines come out most even.
func wrap(label string, room vg.Length) string {
	label = sanitize.Text(label)
	best, least := 0, normal.Width(label)
	if least <= room {
		return label
	}
	for i, r := range label {
		if r != ' ' {
			continue
		}
		width := max(normal.Width(label[:i]), normal.Width(label[i+1:]))
		if strings.HasPrefix(label[i:], " (") && width <= room {
			width = 0
		}
		if width < least {
			best, least = i, width
		}
	}
	if best == 0 {
		return fit(normal, label, room)
	}
	return fit(normal, label[:best], room) + "\n" + fit(normal, label[best+1:], room)
}
