package report

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/results"
)

const summaryFile, comparisonFile = "summary.csv", "comparison.csv"

// holdsMergedTables reports whether a folder's summary.csv is that of a merged report.
func holdsMergedTables(folder string) bool {
	_, err := readTable(filepath.Join(folder, summaryFile), "result_folder")
	return err == nil
}

// saveTables writes summary.csv and comparison.csv of a report of several folders. For
// one folder it completes the folder's own, or removes those of an earlier report, which
// would contradict the page.
func (s *study) saveTables(out string) error {
	summaryPath, comparisonPath := filepath.Join(out, summaryFile), filepath.Join(out, comparisonFile)
	strategy, replacement, _ := strings.Cut(s.Baseline, "/")
	baseline := results.Policy{Strategy: strategy, Replacement: replacement}
	if len(s.Sources) == 1 {
		if disk.Same(out, s.Sources[0].path) {
			return results.CompleteTables(out, baseline)
		}
		if !holdsMergedTables(out) {
			return nil
		}
		if err := os.Remove(comparisonPath); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		return os.Remove(summaryPath)
	}
	var records []*results.Run
	var folders []string
	for _, r := range s.runs {
		record := *r.Run
		record.Swept = slices.SortedFunc(slices.Values(r.settings), func(a, b results.Setting) int { return cmp.Compare(a.Key, b.Key) })
		records, folders = append(records, &record), append(folders, r.source.Name)
	}
	summary, comparison := results.MergedTables(records, folders, baseline)
	if err := disk.WriteFile(summaryPath, summary); err != nil {
		return err
	}
	return disk.WriteFile(comparisonPath, comparison)
}
