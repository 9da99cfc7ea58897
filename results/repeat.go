package results

// A run is replaced so that a crash at any point leaves the old one or the new. The new
// one is written whole beside the old. Then whoever holds the folder, or next opens it,
// removes the old and gives the new its name.

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/disk"
)

const repeatSuffix = ".repeat"

func repeatFolder(number int) string { return "." + runFolder(number) + repeatSuffix }

// Replace is Add for a run that takes the place of a finished one.
func (f *Folder) Replace(r *Run, o *Observation, topology []byte) error {
	if err := f.writeRun(disk.OfferFolder, repeatFolder(r.Number), r, o, topology); err != nil || f.lock == nil {
		return err
	}
	_, err := f.Collect()
	return err
}

// Degraded reports whether a run is finished and degraded, and no process has replaced it.
func (f *Folder) Degraded(number int) bool {
	if disk.Exists(filepath.Join(f.path, repeatFolder(number))) {
		return false
	}
	r, err := readRun(filepath.Join(f.path, runFolder(number), "run.json"), number)
	return err == nil && r.Fidelity.Degraded()
}

// waitingRepeats returns the numbers of the runs whose replacements are written.
func waitingRepeats(path string) (numbers []int) {
	entries, _ := os.ReadDir(path) // reading the runs reports it
	for _, e := range entries {
		if number, err := strconv.Atoi(strings.TrimPrefix(strings.TrimSuffix(e.Name(), repeatSuffix), ".")); err == nil && e.Name() == repeatFolder(number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// settleRepeats puts the replacements in their places, where they count as new runs.
func (f *Folder) settleRepeats() error {
	for _, number := range waitingRepeats(f.path) {
		place := filepath.Join(f.path, runFolder(number))
		err := f.dropComparison()
		if err == nil && disk.Exists(place) {
			err = disk.RemoveFolder(place)
		}
		if err == nil {
			err = os.Rename(filepath.Join(f.path, repeatFolder(number)), place)
		}
		if err != nil {
			return err
		}
		f.runs, f.listed = slices.DeleteFunc(f.runs, func(r *Run) bool { return r.Number == number }), 0
	}
	return nil
}

// recoverRepeats is settleRepeats for a reader, which leaves that to a writer if there is one.
func recoverRepeats(path string) error {
	if waitingRepeats(path) == nil {
		return nil
	}
	return unlessOccupied(path, Policy{}, (*Folder).settleRepeats)
}
