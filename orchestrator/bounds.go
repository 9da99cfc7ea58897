package orchestrator

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

// withFoldersBounds returns an experiment as it applies in a result folder. Where runs
// were made before bounds had auto, the fixed defaults that were saved then stand for it,
// so that the old runs of a policy and the new ones have one name.
func withFoldersBounds(ctx context.Context, e *experiment.Experiment, folder string) (*experiment.Experiment, error) {
	// Opening the folder reports what is wrong with it.
	saved, _ := os.ReadFile(filepath.Join(folder, results.ExperimentFile))
	if strings.Contains(string(saved), "entries=auto") || strings.Contains(string(saved), "history=auto") {
		return e, nil
	}
	auto, err := e.WithAutoBounds(ctx)
	if err != nil || auto == e {
		return e, err
	}
	if runs, _ := results.Read(folder); slices.ContainsFunc(runs, func(r *results.Run) bool { return r.Bounds == nil }) {
		return auto, nil
	}
	return e, nil
}
