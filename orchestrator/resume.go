package orchestrator

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

func (o *Options) verb() string {
	switch {
	case o.Extend:
		return "extend"
	case o.Redo:
		return "redo"
	}
	return "resume"
}

// rankByLine matches the key of a saved experiment that no result file depends on.
var rankByLine = regexp.MustCompile(`(?m)^rank_by: .*$`)

// essence returns a saved experiment without the keys that a resumed one may change.
func essence(file []byte) []byte {
	return paceLine.ReplaceAll(rankByLine.ReplaceAll(file, nil), []byte("$1"))
}

// reopen opens the folder s.Out for an experiment, given as it is saved too. That must
// be the folder's own, or with s.Extend have all of its runs.
func (s *sweep) reopen(ctx context.Context, e *experiment.Experiment, file []byte, inputs map[string][]byte) (*results.Folder, error) {
	saved, err := loadSaved(ctx, s.Out, inputs)
	if err != nil {
		return nil, err
	}
	if saved.Experiment, err = saved.WithDefaultsOf(ctx, s.Out); err != nil {
		return nil, err
	}
	if saved.Experiment, err = saved.WithTopologiesOf(ctx, s.Out); err != nil {
		return nil, err
	}
	// It is written anew, since another version may have written it.
	savedFile, savedInputs, err := saved.Save()
	if err != nil {
		return nil, err
	}
	if bytes.Equal(essence(savedFile), essence(file)) {
		s.pace = changedPace(savedFile, file)
		return saved.lock(inputs, e.Baseline)
	}
	if kept, err := saved.WithWarmupOf(ctx, saved.path); s.Extend && (err != nil || kept != saved.Experiment) {
		return nil, cmp.Or(err, errors.New("its runs have different warm-ups for traces and synthetic demand, which no new experiment can give; use a new folder"))
	}
	located, err := e.Locate(saved.Experiment)
	added := len(e.Runs) - len(saved.Runs)
	switch {
	case !s.Extend && err == nil && added > 0:
		return nil, fmt.Errorf("the experiment has changed: it now has %d runs, not %d; --extend adds the new ones", len(e.Runs), len(saved.Runs))
	case !s.Extend:
		return nil, fmt.Errorf("the experiment has changed: %s", firstChange(string(savedFile), string(file)))
	case err != nil:
		return nil, err
	}
	folder, err := saved.lock(savedInputs, e.Baseline)
	if err != nil {
		return nil, err
	}
	if err := extend(ctx, folder, file, inputs, located); err != nil {
		return nil, errors.Join(err, folder.Close())
	}
	s.noteOverruledEviction(e, saved.Experiment)
	s.note(fmt.Sprintf("extended %s from %d to %d runs, numbered as in its new %s", s.Out, len(saved.Runs), len(e.Runs), results.ExperimentFile))
	return folder, nil
}

// noteOverruledEviction names the added strategies that lose their own eviction rule.
// A saved experiment spells out lru where the user chose nothing, so that may surprise.
func (s *sweep) noteOverruledEviction(e, saved *experiment.Experiment) {
	seen := map[string]bool{}
	for _, r := range saved.Runs {
		seen[r.Cache.Strategy.Name()] = true
	}
	for _, r := range e.Runs {
		if name := r.Cache.Strategy.Name(); !seen[name] && r.Cache.Strategy.Eviction() != "" && r.Cache.Replacement != nil {
			seen[name] = true
			s.note(fmt.Sprintf("%s runs with cache.replacement: %s, and not with its own rule, which --replacement auto would give it", name, r.Cache.Replacement))
		}
	}
}

// extend gives the folder a new experiment, in which its runs are the located ones.
func extend(ctx context.Context, folder *results.Folder, file []byte, inputs map[string][]byte, located []*experiment.Run) error {
	// A job would write its run under the old number.
	if err := takeOver(ctx, folder); err != nil {
		return err
	}
	for _, r := range folder.Runs() {
		if r.Number < 1 || r.Number > len(located) {
			return fmt.Errorf("it holds a run %d, and its experiment has only %d; remove that run's folder", r.Number, len(located))
		}
		if err := checkSweptPace(r, located[r.Number-1]); err != nil {
			return err
		}
	}
	return folder.Extend(file, inputs, func(number int) (int, []results.Setting) {
		return located[number-1].Number, located[number-1].Swept
	})
}

// firstChange describes the first line in which two saved experiments differ in essence.
func firstChange(before, after string) string {
	was, is := slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after))
	for len(was) > 0 && len(is) > 0 && bytes.Equal(essence([]byte(was[0])), essence([]byte(is[0]))) {
		was, is = was[1:], is[1:]
	}
	switch {
	case len(was) == 0:
		return fmt.Sprintf("it now also has %q", strings.TrimSpace(is[0]))
	case len(is) == 0:
		return fmt.Sprintf("it no longer has %q", strings.TrimSpace(was[0]))
	}
	return fmt.Sprintf("it had %q, and now has %q", strings.TrimSpace(was[0]), strings.TrimSpace(is[0]))
}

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
