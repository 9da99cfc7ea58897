package chart

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// glyph is the shape of a character that the typeface lacks, from a font of the system.
// Lengths are in ems, or in the segments in parts of an em.
type glyph struct {
	segments sfnt.Segments
	advance  vg.Length
	missing  bool // no font has it, so the shape is an empty box
}

const em = fixed.Int26_6(1000)

var glyphs sync.Map // by rune

func fallback(r rune) glyph {
	g, known := glyphs.Load(r)
	if !known {
		var fonts []*sfnt.Font
		if unshaped(r) {
			fonts = systemFonts()
		}
		g, _ = glyphs.LoadOrStore(r, findGlyph(r, fonts))
	}
	return g.(glyph)
}

func findGlyph(r rune, fonts []*sfnt.Font) glyph {
	for _, f := range fonts {
		if index, err := f.GlyphIndex(nil, r); err == nil && index != 0 {
			if g, err := loadGlyph(f, index); err == nil {
				return g
			}
		}
	}
	box, _ := loadGlyph(handler.Fonts.Lookup(typeface, textSize).Face, 0)
	box.advance, box.missing = 1, true // an SVG's viewer may have the character, and as wide as that
	return box
}

func loadGlyph(f *sfnt.Font, index sfnt.GlyphIndex) (glyph, error) {
	segments, err := f.LoadGlyph(nil, index, em, nil)
	if err != nil {
		return glyph{}, err
	}
	advance, err := f.GlyphAdvance(nil, index, em, font.HintingNone)
	return glyph{segments: segments, advance: vg.Length(advance) / vg.Length(em)}, err
}

func (g glyph) path(origin vg.Point, size vg.Length) (path vg.Path) {
	for _, s := range g.segments {
		var p [3]vg.Point
		for i, arg := range s.Args {
			p[i] = origin.Add(vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(size / vg.Length(em)))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			from, pull := path[len(path)-1].Pos, p[0].Scale(2)
			path.CubeTo(from.Add(pull).Scale(1.0/3), p[1].Add(pull).Scale(1.0/3), p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	return path
}

var systemFonts = sync.OnceValue(func() []*sfnt.Font {
	home, _ := os.UserHomeDir()
	shared := cmp.Or(os.Getenv("XDG_DATA_DIRS"), "/usr/local/share:/usr/share")
	folders := []string{filepath.Join(home, ".fonts"), filepath.Join(home, "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts"}
	for _, data := range append(filepath.SplitList(shared), cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local/share"))) {
		folders = append(folders, filepath.Join(data, "fonts"))
	}
	return fontsIn(folders...)
})

// fontsIn returns the fonts that can be read in some folders, plain sans-serif ones first.
func fontsIn(folders ...string) (fonts []*sfnt.Font) {
	var paths []string
	for _, folder := range folders {
		_ = filepath.WalkDir(folder+"/", func(path string, _ fs.DirEntry, _ error) error {
			// LastResort has a placeholder for every character.
			if slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path))) && !strings.Contains(path, "LastResort") {
				paths = append(paths, path)
			}
			return nil
		})
	}
	styled := regexp.MustCompile(`(?i)bold|black|medium|light|thin|italic|oblique|serif|mono|condensed|math`)
	styles := func(path string) int { return len(styled.FindAllString(filepath.Base(path), -1)) }
	slices.SortStableFunc(paths, func(a, b string) int { return styles(a) - styles(b) })
	for _, path := range paths {
		if all, err := sfnt.ParseCollectionReaderAt(fontFile(path)); err == nil {
			if f, err := all.Font(0); err == nil {
				fonts = append(fonts, f)
			}
		}
	}
	return fonts
}

// fontFile opens its path for each read, since a system may have thousands of fonts.
type fontFile string

func (path fontFile) ReadAt(p []byte, offset int64) (int, error) {
	f, err := os.Open(string(path))
	if err != nil {
		return 0, err
	}
	defer func() { _ = f.Close() }()
	return f.ReadAt(p, offset)
}
