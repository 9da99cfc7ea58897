package results

// A run's number is its place in experiment.yaml, so extending a folder renumbers
// its runs. That survives a crash at any point:
//
//  1. The new experiment, records and summaries are written to a subfolder.
//  2. The new experiment.yaml moves out of it, in place of the old. Until then the
//     subfolder counts for nothing; from then on, whoever opens the folder does step 3.
//  3. Each run moves into the subfolder, under its new number, and takes its new
//     record. Then everything there moves out.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/internal/disk"
)

const (
	stagingFolder = ".extension"
	recordSuffix  = ".json" // of a staged record, named OLD-NEW after its run's folders
)

// Extend replaces the folder's experiment with one that has all its runs. Given a
// run's number, place returns its number and swept settings in the new experiment.
// After an error the folder must be closed.
func (f *Folder) Extend(experiment []byte, inputs map[string][]byte, place func(number int) (int, []Setting)) error {
	staged, err := f.stage(experiment, inputs, place)
	if err == nil {
		err = os.Rename(filepath.Join(staged.path, ExperimentFile), filepath.Join(f.path, ExperimentFile))
	}
	if err := errors.Join(err, settleExtension(f.path)); err != nil {
		return err
	}
	f.runs, f.digest, f.inputs = staged.runs, staged.digest, inputs
	return nil
}

func (f *Folder) stage(experiment []byte, inputs map[string][]byte, place func(int) (int, []Setting)) (*Folder, error) {
	staged := *f
	staged.path, staged.digest, staged.runs = filepath.Join(f.path, stagingFolder), digest(experiment, inputs), nil
	files := map[string][]byte{ExperimentFile: experiment}
	for _, old := range f.runs {
		r := *old
		r.Number, r.Swept = place(old.Number)
		r.Experiment = staged.digest
		record, err := json.MarshalIndent(r, "", "  ")
		if err != nil {
			return nil, err
		}
		files[runFolder(old.Number)+"-"+runFolder(r.Number)+recordSuffix] = append(record, '\n')
		staged.runs = append(staged.runs, &r)
	}
	sortRuns(staged.runs)
	if list, ok := inputs[traceList]; ok {
		files[traceList] = list
	}
	if err := f.addInputs(inputs); err != nil {
		return nil, err
	}
	if err := disk.WriteFolder(staged.path, files); err != nil {
		return nil, err
	}
	return &staged, staged.Summarize()
}

// addInputs copies the input files that are new. They must be there before the
// experiment that names them; the list of traces is not read with it, and follows.
func (f *Folder) addInputs(inputs map[string][]byte) error {
	for name, kept := range f.inputs {
		if name != traceList && !bytes.Equal(kept, inputs[name]) {
			return fmt.Errorf("%s differs from its copy in %s", name, f.inputsPath())
		}
	}
	for name, data := range inputs {
		if _, kept := f.inputs[name]; kept {
			continue
		}
		if err := disk.MakeFolder(f.inputsPath()); err != nil {
			return err
		}
		if err := disk.WriteFile(filepath.Join(f.inputsPath(), name), data); err != nil {
			return err
		}
	}
	return nil
}

// extensionState reports whether a folder has a staged extension, and whether its
// experiment has replaced the old one.
func extensionState(path string) (staged, committed bool) {
	if !disk.Exists(filepath.Join(path, stagingFolder)) {
		return false, false
	}
	_, err := os.Stat(filepath.Join(path, stagingFolder, ExperimentFile))
	return true, errors.Is(err, fs.ErrNotExist)
}

// settleExtension completes an extension that is committed, and drops one that is
// not. The caller holds the folder's lock.
func settleExtension(path string) error {
	staging := filepath.Join(path, stagingFolder)
	switch staged, committed := extensionState(path); {
	case !staged:
		return nil
	case !committed:
		return disk.RemoveFolder(staging)
	}
	if err := gatherRuns(path, staging); err != nil {
		return err
	}
	entries, err := os.ReadDir(staging)
	if err != nil {
		return err
	}
	for _, e := range entries {
		target := filepath.Join(path, e.Name())
		if e.Name() == traceList {
			target = filepath.Join(path, inputsFolder, traceList)
		}
		if err := os.Rename(filepath.Join(staging, e.Name()), target); err != nil {
			return err
		}
	}
	return os.Remove(staging)
}

// gatherRuns moves each run that has a staged record into the staging folder, since
// its new number may still be another's old one.
func gatherRuns(path, staging string) error {
	entries, err := os.ReadDir(staging)
	if err != nil {
		return err
	}
	for _, e := range entries {
		numbers, isRecord := strings.CutSuffix(e.Name(), recordSuffix)
		from, to, both := strings.Cut(numbers, "-")
		if !isRecord || !both {
			continue
		}
		if !disk.Exists(filepath.Join(staging, to)) {
			if err := os.Rename(filepath.Join(path, from), filepath.Join(staging, to)); err != nil {
				return err
			}
		}
		if err := os.Rename(filepath.Join(staging, e.Name()), filepath.Join(staging, to, "run.json")); err != nil {
			return err
		}
	}
	return nil
}

// recoverExtension is settleExtension for a reader, which holds no lock.
func recoverExtension(path string) error {
	if _, committed := extensionState(path); !committed {
		return nil
	}
	f, err := lock(path, Policy{})
	if err == nil {
		err = errors.Join(settleExtension(path), f.Close())
	}
	if err != nil {
		return fmt.Errorf("finish the extension of %s: %w", path, err)
	}
	return nil
}
