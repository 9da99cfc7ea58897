package experiment

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/traffic/trace"
)

// The first release read some traces otherwise than this version does. In its result
// folders they keep that reading, so that old and new runs replay the same requests.

// savedByFirstRelease reports whether the draft of a file is that of such a folder
// with traces. Later versions always save workload.warmup_on.
func (d draft) savedByFirstRelease(path string) bool {
	_, err := os.Stat(filepath.Join(filepath.Dir(path), "inputs", traceListFile))
	return err == nil && filepath.Base(path) == results.ExperimentFile && !d.gives("workload.warmup_on")
}

// traceFiles returns the values of workload.trace, and the number of their assignment.
func (d draft) traceFiles() (files []traceFile, at int) {
	if at = slices.IndexFunc(d, func(a assignment) bool { return a.name == "workload.trace" }); at >= 0 {
		for _, v := range d[at].values {
			var s Settings
			_ = traceField.read(&s, v) // loading reports it
			files = append(files, s.Workload.traceFile)
		}
	}
	return files, at
}

// withFirstReading gives the first release's format to the traces that have no format and pass a test.
func (d draft) withFirstReading(test func(traceFile) bool) draft {
	files, at := d.traceFiles()
	for i, f := range files {
		if f.Path != "" && f.Format == "" && test(f) {
			d = slices.Clone(d)
			d[at].values = slices.Clone(d[at].values)
			d[at].values[i] = withField(d[at].values[i], "format", literal(trace.FirstRelease))
		}
	}
	return d
}

// withReadingOf returns the draft with the first release's format for the traces that have it in a folder.
func (d draft) withReadingOf(ctx context.Context, folder string) (_ draft, changed bool) {
	var saved draft
	path := filepath.Join(folder, results.ExperimentFile)
	if folder == "" || !d.gives("workload.trace") || saved.addFile(path) != nil { // opening the folder reports it
		return d, false
	}
	old := saved.savedByFirstRelease(path)
	kept, _ := saved.traceFiles()
	d = d.withFirstReading(func(f traceFile) bool {
		keep := slices.ContainsFunc(kept, func(k traceFile) bool {
			return k.Path == absolute(f.Path) && (k.Format == trace.FirstRelease || old && k.ReadingChanged(ctx))
		})
		changed = changed || keep
		return keep
	})
	return d, changed
}
