package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/disk"
)

// ExperimentFile is the name of the experiment in a result folder.
const ExperimentFile = "experiment.yaml"

// Folder is a result folder, open for writing and locked against other writers.
// Each run appears in it whole or not at all. It is not safe for concurrent use.
type Folder struct {
	path     string
	lock     *os.File // nil if the folder was joined
	made     bool     // by Create, rather than found empty
	baseline Policy
	digest   string
	inputs   map[string][]byte
	runs     []*Run
	listed   int // the runs in summary.csv
}

// ErrOccupied is the error of Create for a folder that is already taken.
var ErrOccupied = errors.New("already holds files")

// Create makes a result folder, or takes an empty one, and writes the experiment
// into it with copies of its input files, by name.
func Create(path string, experiment []byte, inputs map[string][]byte, baseline Policy) (*Folder, error) {
	_, absent := os.Stat(path)
	if err := disk.MakeFolder(path); err != nil {
		return nil, err
	}
	f, err := lock(path, baseline)
	if err != nil {
		return nil, err
	}
	f.made = absent != nil
	if err := f.start(experiment, inputs); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func (f *Folder) start(experiment []byte, inputs map[string][]byte) error {
	entries, err := os.ReadDir(f.path)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !disk.IsPartial(e.Name()) }) {
		return fmt.Errorf("%s %w", f.path, ErrOccupied)
	}
	if err := disk.WriteFile(filepath.Join(f.path, ExperimentFile), experiment); err != nil {
		return err
	}
	if err := f.copyInputs(inputs); err != nil {
		return err
	}
	f.digest, f.inputs = digest(experiment, inputs), inputs
	return nil
}

// Reopen opens a result folder to add the runs that it lacks. The input files
// must be the ones that it was made with, and its own copies untouched.
func Reopen(path string, inputs map[string][]byte, baseline Policy) (*Folder, error) {
	f, err := lock(path, baseline)
	if err != nil {
		return nil, err
	}
	if err := f.resume(inputs); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func (f *Folder) resume(inputs map[string][]byte) (err error) {
	if err := settleExtension(f.path); err != nil {
		return err
	}
	if err := f.settleRepeats(); err != nil {
		return err
	}
	if f.runs, err = readBeyond(f.path, nil); err != nil {
		return err
	}
	// A crash may have come between the experiment and its inputs.
	if _, err := os.Stat(f.inputsPath()); len(f.runs) == 0 && errors.Is(err, fs.ErrNotExist) {
		if err := f.copyInputs(inputs); err != nil {
			return err
		}
	}
	return f.checkUnchanged(inputs)
}

func lock(path string, baseline Policy) (*Folder, error) {
	dir, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	// Any other error means a file system without locks, which is no reason to refuse.
	if err := unix.Flock(int(dir.Fd()), unix.LOCK_EX|unix.LOCK_NB); errors.Is(err, unix.EWOULDBLOCK) {
		return nil, errors.Join(fmt.Errorf("%s %w, and another cachenet is writing to it", path, ErrOccupied), dir.Close())
	}
	return &Folder{path: path, lock: dir, baseline: baseline}, nil
}

// unlessOccupied does some work on a locked folder, or none if it has another writer.
func unlessOccupied(path string, baseline Policy, work func(*Folder) error) error {
	f, err := lock(path, baseline)
	if errors.Is(err, ErrOccupied) {
		return nil
	} else if err != nil {
		return err
	}
	return errors.Join(work(f), f.Close())
}

// Path returns the folder's path.
func (f *Folder) Path() string { return f.path }

// Runs returns the finished runs in order of number.
func (f *Folder) Runs() []*Run { return slices.Clone(f.runs) }

// Add writes a finished run, with its network as JSON, and updates summary.csv.
// Beyond a hundred runs that file may lag by one in a hundred until Summarize,
// so that a long sweep does not spend its time on rewriting it.
func (f *Folder) Add(r *Run, o *Observation, topology []byte) error {
	if f.lock == nil {
		return f.writeRun(disk.OfferFolder, runFolder(r.Number), r, o, topology)
	}
	if err := f.dropComparison(); err != nil {
		return err
	}
	if err := f.writeRun(disk.WriteFolder, runFolder(r.Number), r, o, topology); err != nil {
		return err
	}
	return f.list(r)
}

func (f *Folder) writeRun(write func(string, map[string][]byte, ...disk.Stream) error, name string, r *Run, o *Observation, topology []byte) error {
	r.Experiment = f.digest
	record, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		return err
	}
	files := o.tables()
	files["run.json"], files["topology.json"] = append(record, '\n'), topology
	var streams []disk.Stream
	if o.Log != nil {
		streams = append(streams, disk.Stream{Name: "requests.csv.gz", Reader: o.Log})
	}
	return write(filepath.Join(f.path, name), files, streams...)
}

// Discard undoes Create, for an experiment that could not start. The folder must
// still be closed.
func (f *Folder) Discard() error {
	err := errors.Join(os.RemoveAll(f.inputsPath()), os.Remove(filepath.Join(f.path, ExperimentFile)))
	if err == nil && f.made {
		err = os.Remove(f.path)
	}
	return err
}

// Close releases the folder.
func (f *Folder) Close() error { return f.lock.Close() }

// Read returns the finished runs of a result folder in order of number. If a crash
// cut Extend or Replace short, it first puts the runs in their places.
func Read(path string) ([]*Run, error) {
	if err := recoverExtension(path); err != nil {
		return nil, err
	}
	if err := recoverRepeats(path); err != nil {
		return nil, err
	}
	return readBeyond(path, nil)
}

// readBeyond is Read without the runs that are known, which are in order too.
func readBeyond(path string, known []*Run) ([]*Run, error) {
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var runs []*Run
	for _, e := range entries {
		number, err := strconv.Atoi(e.Name())
		if err != nil || e.Name() != runFolder(number) || !e.IsDir() {
			continue
		}
		if _, found := slices.BinarySearchFunc(known, number, func(r *Run, n int) int { return r.Number - n }); found {
			continue
		}
		r, err := readRun(filepath.Join(path, e.Name(), "run.json"), number)
		if err != nil {
			return nil, err
		}
		runs = append(runs, r)
	}
	sortRuns(runs)
	return runs, nil
}

func runFolder(number int) string { return fmt.Sprintf("%04d", number) }

func readRun(path string, number int) (*Run, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	r := new(Run)
	if err := json.Unmarshal(text, r); err != nil {
		return nil, fmt.Errorf("%s is damaged (%w); remove its folder and resume to repeat that run", path, err)
	}
	if r.Format != Format {
		return nil, fmt.Errorf("%s has format %d, and this version of cachenet reads format %d", path, r.Format, Format)
	}
	if r.Number != number {
		return nil, fmt.Errorf("%s holds run %d; remove that folder, or give it its own number back", path, r.Number)
	}
	return r, nil
}

func sortRuns(runs []*Run) {
	slices.SortFunc(runs, func(a, b *Run) int { return a.Number - b.Number })
}
