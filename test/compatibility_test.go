package test

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// kept is an experiment, and the results that format 1 gave it. Users have such files,
// so a change that fails these tests needs other code, and not other test data.
const kept = "testdata/format1"

// copyKept returns a copy of the experiment file and of its result folder.
func copyKept(t *testing.T) (study, results string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(kept)); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, "study.yaml"), filepath.Join(dir, "results")
}

func succeed(t *testing.T, args ...string) string {
	t.Helper()
	status, text := finish(t, command(args...))
	if status != 0 {
		t.Fatalf("%v: exit status %d\n%s", args, status, text)
	}
	return text
}

func TestFormat1IsReadWhole(t *testing.T) {
	t.Parallel()
	old := open(t, kept+"/results")
	if len(old.runs) != 2 {
		t.Fatalf("read %d runs of 2", len(old.runs))
	}
	for i, name := range []string{"0001/run.json", "0002/run.json"} {
		again, err := json.Marshal(old.runs[i])
		if err != nil {
			t.Fatal(err)
		}
		was, is := leaves(t, old.file(t, name)), leaves(t, again)
		for key, value := range was {
			if !cmp.Equal(is[key], value) {
				t.Errorf("%s: %s is %v, and was read as %v", name, key, value, is[key])
			}
		}
	}
	checkExperiment(t, kept+"/study.yaml")
	checkExperiment(t, kept+"/results/experiment.yaml")
}

func TestFormat1IsReported(t *testing.T) {
	t.Parallel()
	_, results := copyKept(t)
	succeed(t, "report", results)
	f := open(t, results)
	// Between them, these figures read every file of a run.
	for _, name := range []string{"network", "hits-by-hop", "hits-by-level", "latency", "hit_ratio-by-time", "watch-caches", "twin-hit_ratio"} {
		f.table(t, "figures/"+name+".csv")
	}
	near(t, "the ranked hit ratios' sum", sum(f.table(t, "figures/ranking.csv"), "hit_ratio"), sum(f.table(t, "summary.csv"), "hit_ratio"), 1e-9)
	if note := regexp.MustCompile(`(?i)left out|unfinished`).Find(f.file(t, "report.html")); note != nil {
		t.Errorf("the report says %q", note)
	}
	succeed(t, "report", results, "--rank-by", "byte_hit_ratio")
	if !strings.Contains(string(f.file(t, "report.html")), "no byte hit ratio: an earlier version") {
		t.Error("the report does not say that old runs lack a later metric")
	}
}

func TestFormat1IsResumed(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	study, results := copyKept(t)
	old := open(t, kept+"/results")
	succeed(t, "run", study, "--out", results, "--resume")
	rewritten := open(t, results).table(t, "summary.csv")
	for i, r := range old.table(t, "summary.csv") {
		for column, cell := range r {
			if rewritten[i][column] != cell {
				t.Errorf("summary.csv: %s was %q, and is now %q", column, cell, rewritten[i][column])
			}
		}
	}

	if err := os.RemoveAll(filepath.Join(results, "0002")); err != nil {
		t.Fatal(err)
	}
	succeed(t, "run", filepath.Join(results, "experiment.yaml"), "--resume")
	resumed := open(t, results)
	if !bytes.Equal(resumed.file(t, "0001/run.json"), old.file(t, "0001/run.json")) {
		t.Error("the finished run was made again")
	}
	expectLike(t, old, resumed)
}

func TestFormat1IsExtendedAtItsOwnWarmUp(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	study, results := copyKept(t)
	if err := os.WriteFile(study, bytes.Replace(readFile(t, study), []byte("  warmup: 50\n"), nil, 1), 0o600); err != nil {
		t.Fatal(err)
	}
	expectPhrases(t, succeed(t, "run", study, "--out", results, "--resume"), "so it stays 50", "2 of 2 runs are done")
	text := succeed(t, "run", study, "--out", results, "--extend", "--set", "repeat=2")
	expectPhrases(t, text, "so it stays 50", "run 1 was made by another build", "2 builds of cachenet: version unknown, no hash recorded (2 of 4 runs)")

	old, now := open(t, kept+"/results"), open(t, results)
	for i, r := range old.runs {
		if moved := now.runs[2*i]; !cmp.Equal(moved.Metrics, r.Metrics) || moved.Host != r.Host || moved.Strategy != r.Strategy {
			t.Errorf("run %d is not the earlier run %d", moved.Number, r.Number)
		}
	}
	expectPhrases(t, string(now.file(t, "experiment.yaml")), "warmup: 50\n")
	expectPhrases(t, succeed(t, "run", filepath.Join(results, "experiment.yaml"), "--resume"), "4 of 4 runs are done")
}

func TestFormat1IsRepeated(t *testing.T) {
	t.Parallel()
	needNamespaces(t)
	out := filepath.Join(t.TempDir(), "out")
	succeed(t, "run", kept+"/results/experiment.yaml", "--out", out)
	expectLike(t, open(t, kept+"/results"), open(t, out))
}

// expectLike checks that a folder has an older one's runs, files and columns. Its
// metrics may differ, since corrections change them.
func expectLike(t *testing.T, old, now folder) {
	t.Helper()
	identities := func(f folder) (runs [][]any) {
		for _, r := range f.runs {
			runs = append(runs, []any{r.Format, r.Backend, r.Topology, r.Nodes, r.Strategy, r.Replacement, r.CacheSize, r.Seed, r.Swept, r.Metrics["requests"]})
		}
		return runs
	}
	if diff := cmp.Diff(identities(old), identities(now)); diff != "" {
		t.Error(diff)
	}
	err := fs.WalkDir(os.DirFS(old.path), ".", func(name string, e fs.DirEntry, err error) error {
		switch {
		case err != nil || e.IsDir():
		case filepath.Ext(name) == ".csv":
			expectKeys(t, name, old.table(t, name)[0], now.table(t, name)[0])
		case filepath.Ext(name) == ".json":
			expectKeys(t, name, leaves(t, old.file(t, name)), leaves(t, now.file(t, name)))
		default:
			now.file(t, name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func expectKeys[V any](t *testing.T, file string, old, now map[string]V) {
	t.Helper()
	for key := range old {
		if _, ok := now[key]; !ok {
			t.Errorf("%s no longer has %s", file, key)
		}
	}
}

// leaves returns the values of nested JSON objects, by dotted key.
func leaves(t *testing.T, text []byte) map[string]any {
	t.Helper()
	var top map[string]any
	if err := json.Unmarshal(text, &top); err != nil {
		t.Fatal(err)
	}
	all := map[string]any{}
	var add func(prefix string, object map[string]any)
	add = func(prefix string, object map[string]any) {
		for key, value := range object {
			if inner, ok := value.(map[string]any); ok {
				add(prefix+key+".", inner)
			} else {
				all[prefix+key] = value
			}
		}
	}
	add("", top)
	return all
}

// A new key fails this until the report knows what its absence means.
func TestFormat1IsMerged(t *testing.T) {
	t.Parallel()
	study, old := copyKept(t)
	later, out := filepath.Join(t.TempDir(), "later"), filepath.Join(t.TempDir(), "out")
	succeed(t, "run", study, "--backend", "sim", "--set", "seed=2", "--rank-by", "origin_load", "--out", later)
	succeed(t, "report", old, later, "--out", out)
	var got []string
	for _, r := range (folder{path: out}).table(t, "summary.csv") {
		got = append(got, r["scenario"]+", warm-up "+r["warmup"])
	}
	was, is := "backend: netns, warm-up 50", "backend: sim, warm-up 50"
	if diff := cmp.Diff([]string{was, was, is, is}, got); diff != "" {
		t.Error(diff)
	}
}
