package results

import (
	"os"
	"path/filepath"
)

// Join opens a result folder in order to add runs to it while other processes do,
// perhaps on other hosts. It takes no lock and needs no Close. Add then writes the
// run alone, unless another process was first; whoever holds the folder collects it.
func Join(path string, inputs map[string][]byte) (*Folder, error) {
	f := &Folder{path: path}
	if err := f.checkUnchanged(inputs); err != nil {
		return nil, err
	}
	return f, nil
}

// Digest identifies the folder's experiment file and inputs.
func (f *Folder) Digest() string { return f.digest }

// Has reports whether a run is finished, by whichever process.
func (f *Folder) Has(number int) bool {
	info, err := os.Stat(filepath.Join(f.path, runFolder(number)))
	return err == nil && info.IsDir()
}

// Collect takes in the runs that other processes have added or replaced, and returns
// them. It updates summary.csv as Add does.
func (f *Folder) Collect() ([]*Run, error) {
	if err := f.settleRepeats(); err != nil {
		return nil, err
	}
	added, err := readBeyond(f.path, f.runs)
	if err == nil {
		err = f.checkOwn(added)
	}
	if err != nil || len(added) == 0 {
		return nil, err
	}
	if err := f.dropComparison(); err != nil {
		return nil, err
	}
	return added, f.list(added...)
}
