package results

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"
)

// withWarmups returns a folder's runs for its summary. Those of the first release, which
// recorded no warm-up, are replaced by copies with the count that their experiment gave.
func withWarmups(folder string, runs []*Run) []*Run {
	if !slices.ContainsFunc(runs, func(r *Run) bool { return r.Warmup == nil }) {
		return runs
	}
	var saved struct{ Workload struct{ Warmup string } }
	text, _ := os.ReadFile(filepath.Join(folder, ExperimentFile)) // without it, the cell is empty
	_ = yaml.Unmarshal(text, &saved)
	runs = slices.Clone(runs)
	for i, r := range runs {
		if n, err := strconv.Atoi(cmp.Or(valueOf(r.Swept, "workload.warmup"), saved.Workload.Warmup)); err == nil && r.Warmup == nil {
			filled := *r
			filled.Warmup, runs[i] = &n, &filled
		}
	}
	return runs
}
