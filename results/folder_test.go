package results

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var netInputs = map[string][]byte{"net.graphml": []byte("graph")}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// filled returns an open folder with the runs of the given numbers.
func filled(t *testing.T, numbers ...int) *Folder {
	t.Helper()
	f, err := Create(filepath.Join(t.TempDir(), "out"), []byte("seed: 1\n"), netInputs, lce)
	must(t, err)
	for _, number := range numbers {
		r := made("lce", "10", uint64(number), 1.0/3)
		r.Number = number
		must(t, f.Add(r, worked(), []byte("{}")))
	}
	return f
}

func TestReopenedFolderHasItsRuns(t *testing.T) {
	f := filled(t, 3, 1)
	if _, err := Reopen(f.Path(), netInputs, lce); !errors.Is(err, ErrOccupied) {
		t.Errorf("a second writer gets %v", err)
	}
	must(t, f.Close())
	if _, err := Create(f.Path(), nil, nil, lce); !errors.Is(err, ErrOccupied) {
		t.Errorf("creating it again gives %v", err)
	}
	again, err := Reopen(f.Path(), netInputs, lce)
	must(t, err)
	must(t, again.Close())
	if diff := cmp.Diff(f.Runs(), again.Runs()); diff != "" {
		t.Error(diff)
	}
	summary, err := os.ReadFile(filepath.Join(f.Path(), "summary.csv"))
	must(t, err)
	expectColumns(t, summary, map[string][]string{"run": {"1", "3"}})
}

func TestAKilledWriterLeavesNoComparisonThatIsOutOfDate(t *testing.T) {
	f := filled(t, 1)
	must(t, f.Summarize())
	r := made("lce", "10", 2, 0.5)
	r.Number = 2
	must(t, f.Add(r, worked(), nil))
	path := filepath.Join(f.Path(), comparisonFile)
	must(t, CompleteTables(f.Path(), lce))
	if _, err := os.Stat(path); err == nil {
		t.Error("the comparison has stayed, or was written beside the writer")
	}
	must(t, f.Close())
	must(t, CompleteTables(f.Path(), lce))
	text, err := os.ReadFile(path)
	must(t, err)
	if diff := cmp.Diff(string(comparisonTable(f.Runs(), lce)), string(text)); diff != "" {
		t.Error(diff)
	}
}

func TestAReplacedRunSurvivesACrashAtEachStep(t *testing.T) {
	for step := range 3 {
		f := filled(t, 1, 2)
		must(t, f.Summarize())
		joined, err := Join(f.Path(), netInputs)
		must(t, err)
		r := made("lce", "10", 2, 0.5)
		r.Number, r.Speedup = 2, 0.25
		must(t, joined.Replace(r, worked(), nil))
		switch step {
		case 1:
			must(t, os.RemoveAll(filepath.Join(f.Path(), "0002")))
		case 2:
			if added, err := f.Collect(); err != nil || len(added) != 1 || len(f.Runs()) != 2 {
				t.Errorf("collected %v, %v", added, err)
			}
		}
		must(t, f.Close())
		runs, err := Read(f.Path())
		must(t, err)
		if len(runs) != 2 || runs[1].Speedup != 0.25 || waitingRepeats(f.Path()) != nil || f.summarized() {
			t.Errorf("step %d leaves %+v, or a replacement that waits, or the old comparison", step, runs)
		}
	}
}

func TestRunsOfThoseWhoJoinAreCollected(t *testing.T) {
	f := filled(t, 2)
	for _, r := range []struct{ number, seed int }{{3, 30}, {1, 10}, {3, 31}} {
		joined, err := Join(f.Path(), netInputs)
		must(t, err)
		run := made("lce", "10", uint64(r.seed), 0.5)
		run.Number = r.number
		must(t, joined.Add(run, worked(), nil))
	}
	for _, want := range []int{2, 0} {
		if added, err := f.Collect(); err != nil || len(added) != want {
			t.Errorf("collected %d runs, want %d; %v", len(added), want, err)
		}
	}
	summary, err := os.ReadFile(filepath.Join(f.Path(), "summary.csv"))
	must(t, err)
	expectColumns(t, summary, map[string][]string{"run": {"1", "2", "3"}, "seed": {"10", "2", "30"}})

	must(t, os.WriteFile(filepath.Join(f.Path(), ExperimentFile), []byte("seed: 2\n"), 0o666))
	joined, err := Join(f.Path(), netInputs)
	must(t, err)
	must(t, joined.Add(&Run{Format: Format, Number: 4}, worked(), nil))
	if _, err := f.Collect(); err == nil || len(f.Runs()) != 3 {
		t.Errorf("a run of another experiment gives %v, and %d runs", err, len(f.Runs()))
	}
	must(t, f.Close())
}

func TestDiscardRemovesOnlyWhatCreateMade(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{filepath.Join(dir, "new"), dir} {
		f, err := Create(path, nil, netInputs, lce)
		must(t, err)
		must(t, errors.Join(f.Discard(), f.Close()))
		if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
			t.Errorf("%v is left; %v", left, err)
		}
	}
}

func TestRunThatCannotBeWrittenIsNotCounted(t *testing.T) {
	f := filled(t, 1)
	must(t, os.WriteFile(filepath.Join(f.Path(), "0002"), nil, 0o666))
	if err := f.Add(&Run{Number: 2}, worked(), nil); err == nil || len(f.Runs()) != 1 {
		t.Errorf("got %v, and %d runs", err, len(f.Runs()))
	}
	must(t, f.Close())
	if left, _ := filepath.Glob(filepath.Join(f.Path(), ".*")); left != nil {
		t.Errorf("%v is left behind", left)
	}
}

func TestReopenRefusesATamperedFolder(t *testing.T) {
	for _, c := range []struct{ file, text, want string }{
		{ExperimentFile, "seed: 2\n", "has changed"},
		{"inputs/net.graphml", "other", "differs from its copy"},
		{"0001/run.json", `{"format": 1, "ru`, "is damaged"},
		{"0001/run.json", `{"format": 2}`, "has format 2"},
		{"0001/run.json", `{"format": 1, "run": 7}`, "holds run 7"},
	} {
		f := filled(t, 1)
		must(t, f.Close())
		must(t, os.WriteFile(filepath.Join(f.Path(), c.file), []byte(c.text), 0o666))
		if _, err := Reopen(f.Path(), netInputs, lce); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s holds %q: got %v, want %q", c.file, c.text, err, c.want)
		}
	}
}

func TestReopenCompletesAFolderThatCrashedBeforeItsInputs(t *testing.T) {
	f := filled(t)
	must(t, errors.Join(f.Close(), os.RemoveAll(f.inputsPath())))
	f, err := Reopen(f.Path(), netInputs, lce)
	must(t, err)
	must(t, f.Close())
	if kept, err := os.ReadFile(filepath.Join(f.inputsPath(), "net.graphml")); string(kept) != "graph" {
		t.Errorf("the copy holds %q, %v", kept, err)
	}
}
