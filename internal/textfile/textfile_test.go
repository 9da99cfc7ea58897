package textfile

import (
	"compress/gzip"
	"encoding/hex"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

func gzipped(text string) string {
	var b strings.Builder
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text) // a builder takes all
	_ = w.Close()
	return b.String()
}

func scan(saved string) (lines []Line, err error) {
	s, err := NewScanner(iotest.OneByteReader(strings.NewReader(saved)))
	for err == nil {
		var l Line
		if l, err = s.Next(); err == nil {
			lines = append(lines, l)
		}
	}
	if errors.Is(err, io.EOF) {
		return lines, nil
	}
	return lines, err
}

func TestStreamsAndWholeFilesReadAlikeHoweverSaved(t *testing.T) {
	const text = "Zürich HB,1\n\n;;\nGenève,2\n"
	want := []Line{{1, "Zürich HB,1"}, {4, "Genève,2"}}
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	mixed := strings.ReplaceAll(text, "è", "\xe8")
	for _, saved := range []string{
		text, little, big, mixed, gzipped(text), gzipped(little), "\ufeff" + text, text + "\x1a",
		strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"), strings.ReplaceAll(text, " ", "\u00a0"),
	} {
		if got, err := scan(saved); err != nil || !slices.Equal(got, want) {
			t.Errorf("scanning %q: %v, %v", saved, got, err)
		}
		whole, latin1, err := ReadAll(strings.NewReader(saved), 100)
		if err != nil || latin1 != (saved == mixed) || !slices.Equal(Lines(NormalizeSpaces(whole)), want) {
			t.Errorf("reading %q: %q, Latin-1 %v, %v", saved, whole, latin1, err)
		}
	}
}

func TestCompressedFilesReadWholeOrNotAtAll(t *testing.T) {
	// What each program makes of "a\nb\n".
	for program, output := range map[string]string{
		"zstd":  "28b52ffd0458210000610a620a2550b323",
		"xz":    "fd377a585a000004e6d6b4460200210116000000742fe5a3010003610a620a00448e2cb5ada0cdac00011c046f2c9cc11fb6f37d010000000004595a",
		"bzip2": "425a68393141592653593c854112000001410000103000200030cc0c7a8271772453850903c8541120",
	} {
		packed, _ := hex.DecodeString(output)
		joined := string(packed) + string(packed)
		if got, err := scan(joined); err != nil || !slices.Equal(got, []Line{{1, "a"}, {2, "b"}, {3, "a"}, {4, "b"}}) {
			t.Errorf("%s: %v, %v", program, got, err)
		}
		for n := 6; n < len(packed); n++ {
			if got, err := scan(joined[:n]); err == nil {
				t.Errorf("%s, cut to %d bytes: read %v", program, n, got)
			}
		}
	}
}

func TestTheLimitAppliesAfterDecompression(t *testing.T) {
	for size, tooLarge := range map[int]bool{1 << 20: false, 1<<20 + 1: true} {
		_, _, err := ReadAll(strings.NewReader(gzipped(strings.Repeat("a", size))), 1<<20)
		if (err != nil) != tooLarge {
			t.Errorf("%d bytes: %v", size, err)
		}
	}
}

func TestErrorsNameTheFileAndLine(t *testing.T) {
	whole := gzipped("a\nb\n")
	for saved, want := range map[string]string{
		"PK\x03\x04": "f: is a workbook or a zip archive",
		gzipped(strings.Repeat("\x00", 257) + "ustar\x00"): "f: is a tar archive",
		whole[:5]:            "f: its gzip header is damaged",
		whole[:len(whole)-1]: "f:3: the file is damaged or cut short",
	} {
		if _, err := scan(saved); err == nil || !strings.HasPrefix(InFile("f", err).Error(), want) {
			t.Errorf("%q: got %v, want %s", saved, err, want)
		}
	}
}

func TestSplit(t *testing.T) {
	for _, c := range []struct {
		line string
		sep  Separator
		want []string
	}{
		{" a , b,,", ',', []string{"a", "b"}},
		{"a \t b", ' ', []string{"a", "b"}},
		{"a, b", 0, []string{"a, b"}},
		{` "a,b",  "c""d"`, ',', []string{"a,b", `c"d`}},
		{`19" rack;b`, ';', []string{`19" rack`, "b"}},
		{"\t\"a\"\tb", '\t', []string{"", "a", "b"}},
		{`a,"b`, ',', nil},
	} {
		if got := c.sep.Split(c.line); !slices.Equal(got, c.want) {
			t.Errorf("%q by %q: got %q, want %q", c.line, c.sep, got, c.want)
		}
	}
}

func TestAHeaderMayFollowATitleInAComment(t *testing.T) {
	h, found := FindHeader(Lines("id\n\n# id|size, in bytes\n"), func(h Header) bool { return strings.HasPrefix(h.Names[0], "id") })
	if !found || h.Number != 3 || !h.Commented || !slices.Equal(h.Names, []string{"id", "size, in bytes"}) {
		t.Errorf("got %+v, %v", h, found)
	}
}
