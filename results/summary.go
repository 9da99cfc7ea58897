package results

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/results/internal/ranking"
)

// fixedColumns holds the keys that summary.csv shows whether or not they are swept.
var fixedColumns = []string{"backend", "topology", "cache.strategy", "cache.replacement", "cache.size", "seed"}

// twinMetrics are the metrics that summary.csv gives for a run's twin.
var twinMetrics = []string{"hit_ratio", "mean_hops", "latency_mean_ms"}

func summaryTable(runs []*Run) []byte { return table(summaryColumns(runs), runs) }

func summaryColumns(runs []*Run) []column[*Run] {
	columns := []column[*Run]{
		{"run", func(r *Run) any { return r.Number }},
		{"backend", func(r *Run) any { return r.Backend }},
		{"topology", func(r *Run) any { return r.Topology }},
		{"nodes", func(r *Run) any { return r.Nodes }},
		{"strategy", func(r *Run) any { return r.Strategy }},
		{"replacement", func(r *Run) any { return r.Replacement }},
		{"cache_size", func(r *Run) any { return r.CacheSize }},
		{"seed", func(r *Run) any { return r.Seed }},
	}
	for _, key := range sweptKeys(runs) {
		if !slices.Contains(fixedColumns, key) {
			columns = append(columns, column[*Run]{key, func(r *Run) any { return valueOf(r.Swept, key) }})
		}
	}
	columns = append(columns, metricColumns(leadingMetrics)...)
	columns = append(columns, column[*Run]{"fidelity", func(r *Run) any { return r.Fidelity.Verdict }})
	if slices.ContainsFunc(runs, func(r *Run) bool { return r.Twin != nil }) {
		for _, name := range twinMetrics {
			columns = append(columns,
				column[*Run]{"twin_" + name, func(r *Run) any { return r.Twin.get(name) }},
				column[*Run]{"twin_" + name + "_difference", func(r *Run) any { return r.Metrics.get(name) - r.Twin.get(name) }})
		}
	}
	columns = append(columns, []column[*Run]{
		{"warmup", func(r *Run) any {
			if r.Warmup == nil {
				return nil
			}
			return *r.Warmup
		}},
		{"steady", func(r *Run) any { return r.Steady }},
		{ranking.HitsPerRequest.Name, func(r *Run) any { return ranking.HitsPerRequest.Of(r.Metrics) }},
	}...)
	// These are for joining with comparison.csv, which has the size as it was given.
	if slices.Contains(sweptKeys(runs), "cache.size") {
		columns = append(columns, column[*Run]{"cache.size", func(r *Run) any { return valueOf(r.Swept, "cache.size") }})
	}
	if hasScenarios(runs) {
		columns = append(columns, column[*Run]{"scenario", func(r *Run) any { return r.scenario() }})
	}
	columns = append(columns, metricColumns(trailingMetrics)...)
	columns = append(columns, optimumColumns...)
	if hasReferences(runs) {
		columns = append(columns, column[*Run]{"reference", func(r *Run) any { return yesOrNo(r.Reference) }})
	}
	for _, name := range optionalMetrics(runs) {
		columns = append(columns, metricColumns([]metric{{name: name}})...)
	}
	return columns
}

func hasReferences(runs []*Run) bool {
	return slices.ContainsFunc(runs, func(r *Run) bool { return r.Reference })
}

func yesOrNo(yes bool) string {
	if yes {
		return "yes"
	}
	return "no"
}

func metricColumns(list []metric) (columns []column[*Run]) {
	for _, m := range list {
		columns = append(columns, column[*Run]{m.name, func(r *Run) any { return r.Metrics.get(m.name) }})
	}
	return columns
}

func sweptKeys(runs []*Run) (keys []string) {
	for _, r := range runs {
		for _, s := range r.Swept {
			if !slices.Contains(keys, s.Key) {
				keys = append(keys, s.Key)
			}
		}
	}
	return keys
}

func valueOf(settings []Setting, key string) string {
	if i := slices.IndexFunc(settings, func(s Setting) bool { return s.Key == key }); i >= 0 {
		return settings[i].Value
	}
	return ""
}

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
