package results

import "slices"

// MergedTables returns summary.csv and comparison.csv for runs of several result
// folders, each given with its folder's path. Swept must hold every key in which the
// runs differ, in one order. The summary ends with the column result_folder.
func MergedTables(runs []*Run, folders []string, baseline Policy) (summary, comparison []byte) {
	var filled []*Run
	folderOf := map[*Run]string{}
	for start := 0; start < len(runs); start = len(filled) {
		folder, end := folders[start], len(runs)
		if n := slices.IndexFunc(folders[start:], func(other string) bool { return other != folder }); n >= 0 {
			end = start + n
		}
		for _, r := range withWarmups(folder, runs[start:end]) {
			filled, folderOf[r] = append(filled, r), folder
		}
	}
	columns := append(summaryColumns(filled), column[*Run]{"result_folder", func(r *Run) any { return folderOf[r] }})
	return table(columns, filled), comparisonTable(filled, baseline)
}
