package orchestrator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

const (
	defaultParent = "runs"
	timeLayout    = "20060102-150405"
)

// Load is experiment.LoadContext for an experiment that will run with these options.
// In a folder that is resumed or extended, traces keep the reading that they had.
func (o Options) Load(ctx context.Context, path string, overrides []experiment.Override) (*experiment.Experiment, error) {
	return experiment.LoadForFolder(ctx, path, overrides, func(name string) string {
		if !o.continues() {
			return ""
		}
		latest, _ := latestFolder(name, o.verb()) // checkFolder reports it
		return cmp.Or(o.Out, latest)
	})
}

// checkFolder sets s.Out to the folder that is to be resumed or extended, if there is
// one, and returns the experiment as it applies there.
func (s *sweep) checkFolder(ctx context.Context, e *experiment.Experiment) (_ *experiment.Experiment, err error) {
	if !s.continues() {
		return e, nil
	}
	if s.Out == "" {
		if s.Out, err = latestFolder(e.Name, s.verb()); err != nil {
			return nil, InputError{err}
		}
	}
	saved := filepath.Join(s.Out, results.ExperimentFile)
	_, err = os.Stat(saved)
	switch s.existing = !errors.Is(err, fs.ErrNotExist); {
	case !s.existing && s.Resume:
		return e, nil
	case !s.existing:
		return nil, InputError{fmt.Errorf("nothing to %s: %s has no %s", s.verb(), s.Out, results.ExperimentFile)}
	}
	given := e
	if e, err = e.WithDefaultsOf(ctx, s.Out); err != nil {
		return nil, InputError{err}
	}
	if e != given {
		s.note(fmt.Sprintf("%s is of an earlier version: parameters at that version's defaults now take the current ones", s.Out))
	}
	if e, err = e.WithTopologiesOf(ctx, s.Out); err != nil {
		return nil, InputError{fmt.Errorf("cannot %s %s: %w", s.verb(), s.Out, err)}
	}
	kept, err := e.WithWarmupOf(ctx, saved)
	if err != nil {
		return nil, InputError{fmt.Errorf("cannot %s %s: %w", s.verb(), s.Out, err)}
	}
	if kept != e {
		synthetic := max(0, slices.IndexFunc(kept.Runs, func(r *experiment.Run) bool { return r.Workload.Trace == nil }))
		s.note(fmt.Sprintf("no workload.warmup is given, so it stays %d, as in %s", kept.Runs[synthetic].Workload.Warmup, s.Out))
	}
	return kept, nil
}

// openFolder creates the result folder, or reopens the one that checkFolder found.
func (s *sweep) openFolder(ctx context.Context, e *experiment.Experiment) (*results.Folder, error) {
	file, inputs, err := e.Save()
	if err != nil {
		return nil, InputError{err}
	}
	if s.existing {
		folder, err := s.reopen(ctx, e, file, inputs)
		if err != nil {
			return nil, InputError{fmt.Errorf("cannot %s %s: %w", s.verb(), s.Out, err)}
		}
		return folder, nil
	}
	if path := s.Out; path != "" {
		folder, err := results.Create(path, file, inputs, e.Baseline)
		switch occupied := errors.Is(err, results.ErrOccupied); {
		case occupied && s.Resume:
			err = fmt.Errorf("%w, but no %s to resume; name another folder", err, results.ExperimentFile)
		case occupied:
			err = fmt.Errorf("%w; results are never overwritten: name another folder, or continue this one with --resume or --extend", err)
		}
		if err != nil {
			return nil, InputError{err}
		}
		return folder, nil
	}
	base := filepath.Join(defaultParent, folderName(e.Name)+"-"+time.Now().Format(timeLayout))
	for path, n := base, 2; ; path, n = fmt.Sprintf("%s-%d", base, n), n+1 {
		if folder, err := results.Create(path, file, inputs, e.Baseline); !errors.Is(err, results.ErrOccupied) {
			return folder, err
		}
	}
}

var unsafeInName = regexp.MustCompile(`^[.-]+|[^\pL\pN._-]+`)

func folderName(name string) string {
	const longest = 50
	runes := []rune(unsafeInName.ReplaceAllString(name, "_"))
	return string(runes[:min(len(runes), longest)])
}

func latestFolder(name, verb string) (string, error) {
	pattern := filepath.Join(defaultParent, folderName(name)+"-"+strings.Repeat("[0-9]", 8)+"-"+strings.Repeat("[0-9]", 6)+"*")
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		return "", fmt.Errorf("nothing to %s: %s holds no folder of %q; name one with --out", verb, defaultParent, name)
	}
	return slices.Max(paths), nil
}
