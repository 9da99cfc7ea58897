package orchestrator

// A folder's runs may differ in speedup and workers, which decide whether the host keeps
// up, and not what is measured. Each run records its own, and experiment.yaml stays.

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

var paceLine = regexp.MustCompile(`(?m)^(speedup|workers): .*$`)

// changedPace returns, as key=value, where the pace of an experiment differs from that of
// the folder's. Both are given as they are saved.
func changedPace(saved, given []byte) (settings []string) {
	kept := paceLine.FindAllString(string(saved), -1)
	for _, line := range paceLine.FindAllString(string(given), -1) {
		if !slices.Contains(kept, line) {
			settings = append(settings, strings.Replace(line, ": ", "=", 1))
		}
	}
	return settings
}

// taskFlags returns what a task of Slurm must know beside the folder's experiment.
func (s *sweep) taskFlags() (flags []string) {
	for _, setting := range s.pace {
		flags = append(flags, "--set", setting)
	}
	if s.Redo {
		flags = append(flags, "--redo")
	}
	return flags
}

// repeats reports whether a finished run is to be made again. A simulated one would come
// out the same.
func (s *sweep) repeats(r *experiment.Run) bool {
	return s.Redo && backends[r.Backend].Realtime() && s.folder.Degraded(r.Number)
}

// checkSweptPace refuses to label a finished run with a pace that it did not have, as
// sweeping the key would after the run was made with another value than the folder's.
func checkSweptPace(done *results.Run, r *experiment.Run) error {
	differs := map[string]bool{
		"speedup": r.Speedup != 0 && r.Speedup != done.Speedup,
		"workers": (r.Workers == experiment.WorkerPerNode) != (done.Workers == 0),
	}
	for _, s := range r.Swept {
		if differs[s.Key] && backends[r.Backend].Realtime() {
			return fmt.Errorf("run %d was not made with %s: %s; to sweep that key, remove the run's folder", done.Number, s.Key, s.Value)
		}
	}
	return nil
}
