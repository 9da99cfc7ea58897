package chart

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
)

// firstFontObject is the number that the first of embeddedFont's objects must get.
const firstFontObject = 5

var subsets sync.Map // by their letters

// embeddedFont returns the PDF objects of the typeface, cut down to some letters and ASCII.
// The whole of it would add 200 kB to each file; with ASCII, most figures share one subset.
func embeddedFont(letters []rune) ([]string, error) {
	for r := ' '; r <= '~'; r++ {
		letters = append(letters, r)
	}
	slices.Sort(letters)
	letters = slices.Compact(letters)
	subset, _ := subsets.LoadOrStore(string(letters), sync.OnceValues(func() ([]string, error) { return fontObjects(letters) }))
	return subset.(func() ([]string, error))()
}

func cutFont(letters []rune) []byte {
	return fpdf.UTF8CutFont(slices.Clone(liberationsansregular.TTF), string(letters)) // fpdf writes to the font
}

// fontObjects takes letters in order.
func fontObjects(letters []rune) ([]string, error) {
	program := cutFont(letters)
	subset, err := sfnt.Parse(program)
	if err != nil {
		return nil, err
	}
	var widths, meanings strings.Builder
	indices := make([]byte, 2*(letters[len(letters)-1]+1))
	for _, r := range letters {
		index, err := subset.GlyphIndex(nil, r)
		if err != nil {
			return nil, err
		}
		advance, err := subset.GlyphAdvance(nil, index, em, font.HintingNone)
		if err != nil {
			return nil, err
		}
		binary.BigEndian.PutUint16(indices[2*r:], uint16(index))
		fmt.Fprintf(&widths, "%d [%d] ", r, int(advance))
		fmt.Fprintf(&meanings, "1 beginbfchar <%04X> <%04[1]X> endbfchar\n", r)
	}
	box, err := subset.Bounds(nil, em, font.HintingNone)
	if err != nil {
		return nil, err
	}
	name := subsetTag(letters) + "+LiberationSans"
	return []string{
		fmt.Sprintf("<</Type /Font /Subtype /Type0 /BaseFont /%s /Encoding /Identity-H /DescendantFonts [%d 0 R] /ToUnicode %d 0 R>>",
			name, firstFontObject+1, firstFontObject+2),
		fmt.Sprintf("<</Type /Font /Subtype /CIDFontType2 /BaseFont /%s /CIDSystemInfo <</Registry (Adobe) /Ordering (Identity) /Supplement 0>> "+
			"/W [%s] /CIDToGIDMap %d 0 R /FontDescriptor %d 0 R>>", name, &widths, firstFontObject+3, firstFontObject+4),
		stream(fmt.Appendf(nil, toUnicode, &meanings), ""),
		stream(indices, ""),
		fmt.Sprintf("<</Type /FontDescriptor /FontName /%s /Flags 4 /FontBBox [%d %d %d %d] /ItalicAngle 0 /Ascent 905 /Descent -212 "+
			"/CapHeight 688 /StemV 80 /FontFile2 %d 0 R>>", name, box.Min.X, -box.Max.Y, box.Max.X, -box.Min.Y, firstFontObject+5),
		stream(program, fmt.Sprint(" /Length1 ", len(program))),
	}, nil
}

// subsetTag keeps a program that joins PDFs from taking different subsets for one font.
func subsetTag(letters []rune) string {
	digest := sha256.Sum256([]byte(string(letters)))
	tag := digest[:6]
	for i := range tag {
		tag[i] = 'A' + tag[i]%26
	}
	return string(tag)
}

const toUnicode = `/CIDInit /ProcSet findresource begin 12 dict begin begincmap
/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def
/CMapName /Adobe-Identity-UCS def /CMapType 2 def
1 begincodespacerange <0000> <FFFF> endcodespacerange
%sendcmap CMapName currentdict /CMap defineresource pop end end
`
