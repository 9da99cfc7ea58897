package extsort

import (
	"cmp"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTheOrderIsThatOfAStableSortAndNoFileHasAName(t *testing.T) {
	type record struct {
		key   uint64
		value string
	}
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	for _, memory := range []int{1, 1000, 1 << 20} {
		s, random := New(memory), rand.New(rand.NewPCG(1, 2))
		var want []record
		for i := range 1000 {
			r := record{random.Uint64N(64) << 58, strings.Repeat(strconv.Itoa(i), i%70)}
			if want = append(want, r); s.Add(r.key, []byte(r.value)) != nil {
				t.Fatal("cannot add")
			}
		}
		if err := s.Finish(); err != nil || (s.file == nil) != (memory == 1<<20) {
			t.Fatal(memory, s.file, err)
		}
		if names, err := os.ReadDir(folder); err != nil || len(names) > 0 {
			t.Errorf("kill -9 would leave %v, %v", names, err)
		}
		slices.SortStableFunc(want, func(a, b record) int { return cmp.Compare(a.key, b.key) })
		readers := []func() (uint64, []byte, error){s.Read(), s.Read()}
		for i, r := range want {
			for _, next := range readers {
				if key, value, err := next(); err != nil || (record{key, string(value)}) != r {
					t.Fatalf("in %d bytes, record %d is %d %q, not %v: %v", memory, i, key, value, r, err)
				}
			}
		}
		if _, _, err := readers[0](); !errors.Is(err, io.EOF) {
			t.Error(err)
		}
		s.Close()
	}
}

func TestAMissingFolderIsExplained(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	if err := New(1).Add(1, nil); err == nil || !strings.Contains(err.Error(), "set TMPDIR") {
		t.Error(err)
	}
}
