package results

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Runs 1, 2 and 3 take each other's numbers, and a new one.
func rotate(number int) (int, []Setting) {
	return map[int]int{1: 2, 2: 1, 3: 5}[number], []Setting{{"workload.rate", "7"}}
}

func TestAnExtensionThatIsCutShortLosesNoRun(t *testing.T) {
	inputs := map[string][]byte{"net.graphml": netInputs["net.graphml"], "new.csv": []byte("a,b"), traceList: []byte("list")}
	// An extension's renames in their order, the first of which commits it. Those of the staging folder start with a slash.
	moves := [][2]string{
		{"/" + ExperimentFile, ExperimentFile},
		{"0001", "/0002"}, {"/0001-0002.json", "/0002/run.json"},
		{"0002", "/0001"}, {"/0002-0001.json", "/0001/run.json"},
		{"0003", "/0005"}, {"/0003-0005.json", "/0005/run.json"},
		{"/0001", "0001"}, {"/0002", "0002"}, {"/0005", "0005"},
		{"/comparison.csv", "comparison.csv"}, {"/summary.csv", "summary.csv"}, {"/" + traceList, "inputs/" + traceList},
	}
	for done := range len(moves) + 1 {
		f := filled(t, 1, 2, 3)
		for seed := range 3 {
			must(t, os.WriteFile(filepath.Join(f.path, runFolder(seed+1), "seed"), []byte{byte(seed + 1)}, 0o600))
		}
		staged, err := f.stage([]byte("seed: 2\n"), inputs, rotate)
		must(t, err)
		for _, move := range moves[:done] {
			for i, name := range move {
				if move[i] = filepath.Join(f.path, name); name[0] == '/' {
					move[i] = filepath.Join(staged.path, name)
				}
			}
			must(t, os.Rename(move[0], move[1]))
		}
		must(t, f.Close())

		want, wantInputs := map[int]uint64{2: 1, 1: 2, 5: 3}, inputs
		if done == 0 {
			want, wantInputs = map[int]uint64{1: 1, 2: 2, 3: 3}, netInputs
		}
		if done%2 == 1 { // a reader may come first
			runs, err := Read(f.path)
			must(t, err)
			expectSeeds(t, f.path, runs, want)
		}
		again, err := Reopen(f.path, wantInputs, lce)
		must(t, err)
		expectSeeds(t, f.path, again.Runs(), want)
		if staged, _ := extensionState(f.path); staged {
			t.Errorf("after %d moves, the staging folder stays", done)
		}
		must(t, again.Close())
	}
}

// expectSeeds checks by number the seeds of runs, and that their other files came along.
func expectSeeds(t *testing.T, path string, runs []*Run, want map[int]uint64) {
	t.Helper()
	got := map[int]uint64{}
	for _, r := range runs {
		got[r.Number] = r.Seed
		if mark, err := os.ReadFile(filepath.Join(path, runFolder(r.Number), "seed")); err != nil || uint64(mark[0]) != r.Seed {
			t.Errorf("run %d has seed %d, and the files of seed %v (%v)", r.Number, r.Seed, mark, err)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
