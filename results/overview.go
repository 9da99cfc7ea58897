package results

// summary.csv and comparison.csv cover all of a folder's runs. The comparison is removed
// before the runs change, so a writer that is killed never leaves one that is out of date.

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cachenet/cachenet/internal/disk"
)

const summaryFile, comparisonFile = "summary.csv", "comparison.csv"

func (f *Folder) list(runs ...*Run) error {
	f.runs = append(f.runs, runs...)
	sortRuns(f.runs)
	if len(f.runs) <= f.listed+f.listed/100 {
		return nil
	}
	f.listed = len(f.runs)
	return f.writeSummary()
}

func (f *Folder) writeSummary() error {
	return disk.WriteFile(filepath.Join(f.path, summaryFile), summaryTable(withWarmups(f.path, f.runs)))
}

// Summarize writes the files that cover all the runs so far.
func (f *Folder) Summarize() error {
	if len(f.runs) == 0 {
		return nil
	}
	if err := f.writeSummary(); err != nil {
		return err
	}
	return disk.WriteFile(filepath.Join(f.path, comparisonFile), comparisonTable(f.runs, f.baseline))
}

func (f *Folder) dropComparison() error {
	if err := os.Remove(filepath.Join(f.path, comparisonFile)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// CompleteTables writes a result folder's summary.csv and comparison.csv, unless they
// cover its runs already, or another cachenet is writing to it and will.
func CompleteTables(path string, baseline Policy) error {
	return unlessOccupied(path, baseline, func(f *Folder) (err error) {
		if f.runs, err = readBeyond(path, nil); err != nil || f.summarized() {
			return err
		}
		return f.Summarize()
	})
}

func (f *Folder) summarized() bool {
	text, _ := os.ReadFile(filepath.Join(f.path, summaryFile)) // what cannot be read has no rows
	rows, _ := csv.NewReader(bytes.NewReader(text)).ReadAll()
	return len(rows) == 1+len(f.runs) && disk.Exists(filepath.Join(f.path, comparisonFile))
}
