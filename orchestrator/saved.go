package orchestrator

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

// savedExperiment is the experiment of a result folder, read before the folder is locked.
type savedExperiment struct {
	*experiment.Experiment
	path string
	text []byte
}

func loadSaved(ctx context.Context, folder string, inputs map[string][]byte) (s *savedExperiment, err error) {
	s = &savedExperiment{path: filepath.Join(folder, results.ExperimentFile)}
	if s.text, err = os.ReadFile(s.path); err != nil {
		return nil, err
	}
	if s.Experiment, err = experiment.LoadContext(ctx, s.path, nil); err == nil {
		return s, nil
	}
	// Opening the folder names an input that has changed, or copies those that a crash left out.
	f, err := s.lock(inputs, results.Policy{})
	if err != nil {
		return nil, err
	}
	s.Experiment, err = experiment.LoadContext(ctx, s.path, nil)
	return s, errors.Join(err, f.Close())
}

func (s *savedExperiment) lock(inputs map[string][]byte, baseline results.Policy) (*results.Folder, error) {
	folder, err := results.Reopen(filepath.Dir(s.path), inputs, baseline)
	if err != nil {
		return nil, err
	}
	if text, err := os.ReadFile(s.path); err != nil || !bytes.Equal(text, s.text) {
		return nil, errors.Join(fmt.Errorf("%s changed while it was read; try again", s.path), err, folder.Close())
	}
	return folder, nil
}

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
