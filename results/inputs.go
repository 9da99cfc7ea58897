package results

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/internal/disk"
)

const (
	inputsFolder   = "inputs"
	traceList      = "traces.sha256" // stands for the traces among the inputs
	controllerList = "controllers.sha256"
)

func (f *Folder) inputsPath() string { return filepath.Join(f.path, inputsFolder) }

func (f *Folder) copyInputs(inputs map[string][]byte) error {
	if len(inputs) == 0 {
		return nil
	}
	return disk.WriteFolder(f.inputsPath(), inputs)
}

// checkUnchanged compares input files with the folder's copies, and the copies with
// what its runs were made from: a resumed experiment may be read from the copies.
func (f *Folder) checkUnchanged(inputs map[string][]byte) error {
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		switch kept, err := os.ReadFile(filepath.Join(f.inputsPath(), name)); {
		case errors.Is(err, fs.ErrNotExist):
			return fmt.Errorf("the experiment has changed: %s has no copy in %s", name, f.inputsPath())
		case err != nil:
			return err
		case !bytes.Equal(kept, inputs[name]) && name == traceList:
			return fmt.Errorf("a trace has changed or moved; %s has the digest and the path that it needs", filepath.Join(f.inputsPath(), name))
		case !bytes.Equal(kept, inputs[name]) && name == controllerList:
			return fmt.Errorf("a controller's program has changed or moved; %s has the digest and the path that it needs", filepath.Join(f.inputsPath(), name))
		case !bytes.Equal(kept, inputs[name]):
			return fmt.Errorf("the experiment has changed: %s differs from its copy in %s", name, f.inputsPath())
		}
	}
	experiment, err := os.ReadFile(filepath.Join(f.path, ExperimentFile))
	if err != nil {
		return err
	}
	f.digest, f.inputs = digest(experiment, inputs), inputs
	return f.checkOwn(f.runs)
}

func (f *Folder) checkOwn(runs []*Run) error {
	if i := slices.IndexFunc(runs, func(r *Run) bool { return r.Experiment != f.digest }); i >= 0 {
		return fmt.Errorf("the experiment has changed: run %d was made from another %s or other input files; "+
			"undo any edit of the folder's copies, and give --extend its changes as flags or in a file of your own", runs[i].Number, ExperimentFile)
	}
	return nil
}

func digest(experiment []byte, inputs map[string][]byte) string {
	h := sha256.New()
	fmt.Fprintf(h, "%x", sha256.Sum256(experiment))
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		fmt.Fprintf(h, "%q%x", name, sha256.Sum256(inputs[name]))
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}
