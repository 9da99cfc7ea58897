// Package report draws result folders as one page that opens offline, and as figures
// for a paper. It reads nothing but the result files.
//
// Folders are read and merged into a study, which groups and ranks the runs. Each
// section makes its figures from the study; they are rendered together, and the page
// is written last.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/results/internal/ranking"
)

const pageFile = "report.html"

// InputError is a fault in the folders that were named, found before anything is written.
type InputError struct{ error }

// Write draws one report of the result folders, finished or not, and returns the path
// of its page. The folder out may be the only one of them, or be new or empty, or
// hold an earlier report and no results. A report of several folders has its own
// summary.csv and comparison.csv.
func Write(out string, folders ...string) (page string, err error) {
	page, _, err = WriteRanked(out, "", folders...)
	return page, err
}

// WriteRanked is Write with the policies ranked by one of results.RankMetrics, or if
// rankBy is empty by the first folder's rank_by. It also returns what the user must know
// before using the figures' files.
func WriteRanked(out, rankBy string, folders ...string) (page string, warnings []string, err error) {
	sources, err := readSources(folders)
	if err == nil {
		err = checkOut(out, folders)
	}
	if err != nil {
		return "", nil, InputError{err}
	}
	by, err := ranking.Find(cmp.Or(rankBy, sources[0].keys["rank_by"]))
	if err != nil {
		return "", nil, InputError{fmt.Errorf("rank_by: %w", err)}
	}
	s := newStudy(sources, by)
	p := s.page()
	if err := saveFigures(filepath.Join(out, figureFolder), s.figures); err != nil {
		return "", nil, err
	}
	if err := s.saveTables(out); err != nil {
		return "", nil, err
	}
	html, err := p.render()
	if err != nil {
		return "", nil, err
	}
	page = filepath.Join(out, pageFile)
	return page, missingGlyphs(s.figures), disk.WriteFile(page, html)
}

func checkOut(out string, folders []string) error {
	if len(folders) == 1 && disk.Same(out, folders[0]) {
		return nil
	}
	switch entries, err := os.ReadDir(out); {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case disk.Exists(filepath.Join(out, results.ExperimentFile)):
		return fmt.Errorf("%s holds results, and keeps its own report; name another folder", out)
	case len(entries) > 0 && earlierFigures(filepath.Join(out, figureFolder)) == nil:
		return fmt.Errorf("%s holds files that are not a report; name a new or empty folder", out)
	case len(folders) > 1 && !holdsMergedTables(out) && (disk.Exists(filepath.Join(out, summaryFile)) || disk.Exists(filepath.Join(out, comparisonFile))):
		return fmt.Errorf("%s holds a %s or %s that no report wrote; name another folder", out, summaryFile, comparisonFile)
	}
	return nil
}
