package orchestrator

import (
	"context"
	"os"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

// withFoldersDefaults returns an experiment as it applies in a result folder. Where an
// earlier version made runs, the defaults that it saved stand for the current ones, so
// that a policy's old runs and its new ones have one name.
func withFoldersDefaults(ctx context.Context, e *experiment.Experiment, folder string) (*experiment.Experiment, error) {
	// Opening the folder reports what is wrong with it.
	if saved, _ := os.ReadFile(filepath.Join(folder, results.ExperimentFile)); !experiment.HasEarlierDefaults(saved) {
		return e, nil
	}
	if runs, _ := results.Read(folder); !slices.ContainsFunc(runs, func(r *results.Run) bool { return r.Bounds == nil }) {
		return e, nil
	}
	return e.WithCurrentDefaults(ctx)
}
