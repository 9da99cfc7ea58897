package trace

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cespare/xxhash/v2"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding/unicode"
)

const ms = time.Millisecond

func check(t *testing.T, text, columns string, cuts ...Cut) (*Trace, error) {
	t.Helper()
	return checkAs(t, text, Source{Columns: columns}, cuts...)
}

func checkAs(t *testing.T, text string, s Source, cuts ...Cut) (*Trace, error) {
	t.Helper()
	s.Path = filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(s.Path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return s.Check(t.Context(), cuts)
}

func replay(tr *Trace) (all []Record, err error) {
	err = tr.Replay(func(next func() (Record, error)) error {
		for {
			r, err := next()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			all = append(all, r)
		}
	})
	return all, err
}

func reads(t *testing.T, text, columns string, want ...Record) {
	t.Helper()
	tr, err := check(t, text, columns)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	got, err := replay(tr)
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(Record{})); err != nil || diff != "" {
		t.Errorf("%q: %v\n%s", text, err, diff)
	}
}

func hashed(name string) uint64 { return 1e18 + xxhash.Sum64String(name)%9e18 }

func zipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, text) // a buffer takes all
	_ = w.Close()
	return b.String()
}

func TestFilesAsPeopleSaveThemReadAlike(t *testing.T) {
	const saved = "time,object,consumer,size\n10,7,Zürich,1000\n11.5,0,c1,0\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(saved)
	for _, text := range []string{
		saved, zipped(saved), utf16, zipped(utf16), "\ufeff" + saved, saved + saved[:26],
		strings.ReplaceAll(saved, "ü", "\xfc"), strings.ReplaceAll(saved, "\n", "\r\n"), strings.ReplaceAll(saved, "\n", "\r"),
		strings.ReplaceAll(saved, ",", "\t"), strings.ReplaceAll(saved, ",", "  "), strings.ReplaceAll(saved, ",", " , "),
		"Object requests, March\n\n" + saved + ",,,\n", "# " + saved, "# a note\n" + saved[26:],
		"Time (s);Object;Client ID;Bytes\n10;7;Zürich;1e3\n11,5;0;c1;-",
		"\"size\",\"URL\",\"status\",\"user\",\"time_ms\"\n1_000,\"7\",\"a,b\",\"Zürich\",1700000000000\n0,\"0\",,\"c1\",1700000001500\n",
		"2024-02-29 23:59:59,7,Zürich,1000\n2024-03-01T01:00:00.5+01:00,0,c1,0\n",
		"29.02.2024 23:59:59;7;Zürich;1000\n1 Mar 2024 00:00:00.5;0;c1;0\n",
		"09:59:59\t7\tZürich\t1000\n10:00:00,5\t0\tc1\t0\n",
	} {
		reads(t, text, "", Record{Object: 7, Consumer: "Zürich", Size: 1000}, Record{At: 1500 * ms, Consumer: "c1"})
	}
}

func TestTimesKeepEveryNanosecond(t *testing.T) {
	reads(t, "1700000000.000000001,1\n1700000000.999999998,1\n", "", Record{Object: 1}, Record{At: 999_999_997, Object: 1})
}

func TestColumnsMayBeNamedFromOutside(t *testing.T) {
	reads(t, "5 x 7 100\n8 y 9 200\n", "time_ms skip object size", Record{Object: 7, Size: 100}, Record{At: 3 * ms, Object: 9, Size: 200})
}

func TestABarSeparatesBeforeAComma(t *testing.T) {
	want := []Record{{Object: 7}, {At: 1500 * ms, Object: 8}}
	reads(t, "1,5|7\n3|8\n", "", want...)
	reads(t, "1,5|7\n3,0|8\n", "time object", want...)
	// Unless it fits fewer lines.
	reads(t, "7,a|b\n8,c\n", "object skip", Record{Object: 7}, Record{Object: 8})
}

func TestANoBreakSpaceIsASpace(t *testing.T) {
	clip := hashed("clip 1")
	reads(t, "object,consumer\nclip\u00a01,New\xc2\xa0York\n", "", Record{Object: clip, Consumer: "New York"})
}

func TestNamesAreHashedAndNumbersKept(t *testing.T) {
	// The published XXH64 of "a", brought to 19 digits.
	const a = 1e18 + 0xd24ec4f1a98c6e5b%9_000_000_000_000_000_000
	reads(t, "a\n9999999999999999999\n\"a\"\n", "", Record{Object: a}, Record{Object: 9999999999999999999}, Record{Object: a})
	tr, err := check(t, "7\n007\n#tag\n/x?y=1,2\n10000000000000000000\n", "")
	if err != nil || tr.Requests != 5 || tr.Hashed != 4 || tr.Timed {
		t.Errorf("%+v, %v", tr, err)
	}
}

func TestBadTracesAreRefusedWithTheLine(t *testing.T) {
	long := zipped("time,object\n" + strings.Repeat("1,2\n", 100))
	for text, want := range map[string]string{
		"":                                  "t.csv: the trace has no requests",
		"time,object\n":                     "t.csv: the trace has no requests",
		"time,object\n1,a\n2\n":             "t.csv:3: has no object",
		"time,object\n1,a,b\n":              "t.csv:2: has 3 columns, not 2",
		"time,object\n01/02/2024 10:00,a\n": "t.csv:2: time: \"01/02/2024 10:00\" is neither",
		"time,object\nNaN,a\n":              "t.csv:2: time:",
		"1700000000000,a\n":                 "t.csv:1: time: 1700000000000 is out of range",
		"0,a\n1700000000,a\n":               "t.csv:2: time: is over 40 years",
		"object;size\na;1.000\n":            "t.csv:2: size: the point",
		"object,size\na,-1\n":               "t.csv:2: size: -1 is too small",
		"1,\"a\n":                           "t.csv:1: seems to have columns",
		"1 7 100\n":                         "t.csv:1: the third column, 100, could be a consumer or a size",
		"when,what\n1,a\n":                  "t.csv:1: no column has a name",
		"A title\n1,a\n2,b\n":               "t.csv:1: seems to have columns",
		"id,url\n1,a\n":                     `t.csv:1: both "id" and "url" could be the object`,
		"abcdef\nb\x00\n":                   "t.csv:2: is not text",
		"a\n" + strings.Repeat("b", 1<<17):  "t.csv:2: is over 65536 bytes long",
		"\x28\xb5\x2f\xfd..":                "damaged or cut short",
		long[:len(long)-4]:                  "damaged or cut short",
		"# cachenet: measure=x\n1,a\n":      "t.csv:1:",
	} {
		if _, err := check(t, text, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestCutsFallAtRequestsOrAtTheFilesOwnPhases(t *testing.T) {
	const rows, marked = "1,a\n2,a\n4,a\n8,a\n", "# cachenet: measure=3 end=10\n"
	const s = time.Second
	for _, c := range []struct {
		text          string
		cut, resolved Cut
		want          Phases
	}{
		{rows, Cut{Auto, Auto}, Cut{0, 4}, Phases{0, 7*s + 1}},
		{rows, Cut{1, 2}, Cut{1, 2}, Phases{s, 7 * s}},
		{marked + rows, Cut{Auto, Auto}, Cut{2, 2}, Phases{3 * s, 10 * s}},
		{marked + rows, Cut{Auto, 1}, Cut{2, 1}, Phases{3 * s, 8 * s}},
		{marked + rows, Cut{0, Auto}, Cut{0, 4}, Phases{0, 10 * s}},
		{marked + rows, Cut{3, Auto}, Cut{3, 1}, Phases{8 * s, 10 * s}},
	} {
		tr, err := check(t, c.text, "", c.cut)
		if err != nil {
			t.Fatal(err)
		}
		if cut := tr.Resolve(c.cut); cut != c.resolved || tr.Phases(cut) != c.want {
			t.Errorf("%+v: got %v and %v", c, cut, tr.Phases(cut))
		}
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	records := []Record{{At: 1, Object: 5, Consumer: `=a,"b"`, Size: 9}, {At: time.Hour + 1, Object: 6, Consumer: "'-1"}}
	var b strings.Builder
	w, err := NewWriter(&b, Phases{ms, 2 * time.Hour}, true)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(w.Write(records[0]), w.Write(records[1]), w.Flush()); err != nil || !strings.Contains(b.String(), `"'=a`) {
		t.Fatal(err, b.String())
	}
	reads(t, b.String(), "", records...)
}

func TestAFileThatChangesAfterItsCheckIsNotReplayed(t *testing.T) {
	tr, err := check(t, "abc", "")
	if err != nil || !strings.HasPrefix(tr.SHA256, "ba7816bf8f01cfea") { // the example in FIPS 180
		t.Fatal(tr, err)
	}
	if err := os.WriteFile(tr.Path, []byte("abcd"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := replay(tr); err == nil || !strings.Contains(err.Error(), "has changed") {
		t.Error(err)
	}
}
