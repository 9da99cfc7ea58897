package chart

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
)

func named(t *testing.T, names ...string) Files {
	t.Helper()
	files, err := Render(&Rows{Names: names})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestPDFsKeepTextInManyScripts(t *testing.T) {
	names := []string{"Łódź (Győr)", "Αθήνα", "Київ", "Hà Nội"}
	if files := named(t, names...); files.Missing != nil || len(files.PDF) > 30_000 {
		t.Errorf("the PDF lacks %q, and has %d bytes", files.Missing, len(files.PDF))
	}
	names = append(names, "a東京𝛼b") // these may be boxes, but are still found
	poppler := func(tool string, args ...string) string {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip("Poppler is not installed")
		}
		cmd := exec.Command(tool, args...)
		var complaints bytes.Buffer
		cmd.Stdin, cmd.Stderr = bytes.NewReader(named(t, names...).PDF), &complaints
		out, err := cmd.Output()
		if err != nil || complaints.Len() > 0 {
			t.Fatal(tool, err, &complaints)
		}
		return string(out)
	}
	text := poppler("pdftotext", "-", "-")
	for _, name := range names {
		if !strings.Contains(text, name) {
			t.Errorf("%q is not in %q", name, text)
		}
	}
	if fonts := poppler("pdffonts", "-"); !regexp.MustCompile(`\+LiberationSans .* yes yes yes `).MatchString(fonts) {
		t.Errorf("the font is not an embedded subset:\n%s", fonts)
	}
}

func TestTheSubsetHasTheTypefacesGlyphs(t *testing.T) {
	whole := handler.Fonts.Lookup(typeface, textSize).Face
	var letters []rune
	for r := ' '; r < 0x2300; r++ {
		if !isForeign(r) && r != 0x7f {
			letters = append(letters, r)
		}
	}
	subset, err := sfnt.Parse(cutFont(letters))
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range letters {
		if got, want := findGlyph(r, []*sfnt.Font{subset}), findGlyph(r, []*sfnt.Font{whole}); !reflect.DeepEqual(got, want) {
			t.Errorf("%q has another shape", r)
		}
	}
}

func TestScriptsThatNeedShapingAreReportedMissing(t *testing.T) {
	if got := string(named(t, "a חיפה", "عمان").Missing); got != "חיפהعمان" {
		t.Errorf("missing %q", got)
	}
}

func TestASystemFontStandsInForTheTypeface(t *testing.T) {
	const gopher = '\uf800' // only Go's fonts have it
	folder := t.TempDir()
	for name, data := range map[string][]byte{"Damaged.ttf": []byte("no font"), "Go.TTF": goregular.TTF} {
		if err := os.WriteFile(filepath.Join(folder, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	fonts := fontsIn(filepath.Join(folder, "absent"), folder)
	found, box := findGlyph(gopher, fonts), findGlyph('東', fonts)
	if found.missing || !box.missing || len(box.segments) == 0 || len(found.segments) <= len(box.segments) {
		t.Errorf("the gopher has %d segments, and the box %d", len(found.segments), len(box.segments))
	}
}

func TestALongAxisLabelTakesTwoLines(t *testing.T) {
	if got := wrap("Distance from the origin to follow trails (hops)", 150); got != "Distance from the origin to follow trails\n(hops)" {
		t.Errorf("got %q", got)
	}
}
