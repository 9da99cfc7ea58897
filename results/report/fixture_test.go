package report

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/results/internal/ranking"
)

// trial is a run to put in a folder. Its files replace those of a network of one router.
type trial struct {
	results.Run
	files map[string]string
}

// seeds makes a run of a strategy for each hit ratio, with seeds from 1.
func seeds(strategy string, hitRatios ...float64) (trials []trial) {
	for i, ratio := range hitRatios {
		trials = append(trials, trial{Run: results.Run{
			Format: results.Format, Strategy: strategy, Replacement: "lru", Seed: uint64(i + 1), Nodes: 2,
			Metrics: results.Metrics{"hit_ratio": ratio, "requests": 100},
		}})
	}
	return trials
}

func swept(key, value string, trials []trial) []trial {
	for i := range trials {
		trials[i].Swept = append(trials[i].Swept, results.Setting{Key: key, Value: value})
	}
	return trials
}

func put(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func folder(t *testing.T, experiment string, trials ...[]trial) string {
	t.Helper()
	dir := t.TempDir()
	put(t, filepath.Join(dir, results.ExperimentFile), experiment)
	for i, r := range slices.Concat(trials...) {
		r.Number = i + 1
		record, err := json.Marshal(r.Run)
		if err != nil {
			t.Fatal(err)
		}
		files := map[string]string{
			"run.json":      string(record),
			"topology.json": `{"nodes": [{"id": "r", "role": "router"}, {"id": "p", "role": "producer"}], "links": [{"source": "r", "target": "p"}]}`,
			"nodes.csv":     "node,lookups,hits\nr,8,2\np,0,0\n",
			"links.csv":     "source,target,data\nr,p,1\np,r,6\n",
		}
		maps.Copy(files, r.files)
		for name, text := range files {
			put(t, filepath.Join(dir, fmt.Sprintf("%04d", r.Number), name), text)
		}
	}
	return dir
}

func studyOf(t *testing.T, folders ...string) *study {
	t.Helper()
	sources, err := readSources(folders)
	if err != nil {
		t.Fatal(err)
	}
	return newStudy(sources, ranking.HitRatio)
}

// written draws a folder's report, and returns a reader of its files.
func written(t *testing.T, dir string) func(name string) string {
	t.Helper()
	if _, err := Write(dir, dir); err != nil {
		t.Fatal(err)
	}
	return func(name string) string {
		text, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func contains(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing", part)
		}
	}
}
