package experiment

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// WithWarmupOf returns the experiment with the warm-up count of a saved one, or e
// itself if that has no count or e gives a warm-up. So a file that left the warm-up to
// an earlier default still describes its result folder.
func (e *Experiment) WithWarmupOf(ctx context.Context, savedPath string) (*Experiment, error) {
	const name = "workload.warmup"
	var saved draft
	if err := saved.addFile(savedPath); err != nil {
		return nil, err
	}
	i := slices.IndexFunc(saved, func(a assignment) bool { return a.name == name && !a.swept })
	switch {
	case e.draft.gives(name):
	case i >= 0 && oneLine(saved[i].values[0].node) != "auto":
		return append(slices.Clone(e.draft), saved[i]).load(ctx)
	case !saved.gives(name) && !saved.gives("workload.warmup_on"):
		return e.withFirstWarmup()
	}
	return e, nil
}

// withFirstWarmup gives synthetic runs the first release's default warm-up. That release
// had no warmup_on, and saved no count for a sweep that also replays a trace.
func (e *Experiment) withFirstWarmup() (*Experiment, error) {
	const objects = 10_000
	kept := *e
	kept.Runs = slices.Clone(e.Runs)
	for i, r := range e.Runs {
		if r.Workload.AutoWarmup() {
			s, err := r.WithWarmup(objects)
			if err != nil {
				return nil, err
			}
			kept.Runs[i] = &Run{r.Number, r.Swept, *s, r.picks}
		}
	}
	if slices.Equal(kept.Runs, e.Runs) {
		return e, nil
	}
	return &kept, nil
}

// presentational lists the keys that change nothing in any one run.
var presentational = []string{"name", "repeat", "baseline", "rank_by"}

// Locate returns the run of e that equals each run of an earlier experiment, in that
// one's order. If e lacks any, the error says in which key. Topology files are
// compared by name.
func (e *Experiment) Locate(earlier *Experiment) ([]*Run, error) {
	ignored := e.withoutEffect(earlier)
	byValues := map[string]*Run{}
	for _, r := range e.Runs {
		byValues[fmt.Sprintf("%q", r.values(ignored))] = r
	}
	located := make([]*Run, len(earlier.Runs))
	for i, r := range earlier.Runs {
		if located[i] = byValues[fmt.Sprintf("%q", r.values(ignored))]; located[i] == nil {
			return nil, e.explainLack(r, ignored)
		}
	}
	return located, nil
}

// withoutEffect lists the keys in which two experiments may differ, and yet have the same
// runs. The pace of an emulation is among them, unless it is what is being compared.
func (e *Experiment) withoutEffect(other *Experiment) []string {
	names := slices.Clone(presentational)
	for _, name := range []string{"speedup", "workers"} {
		if !slices.ContainsFunc(slices.Concat(e.draft, other.draft), func(a assignment) bool { return a.name == name && a.swept }) {
			names = append(names, name)
		}
	}
	return names
}

// values returns, by key, all that decides a run, however it was written.
func (r *Run) values(ignored []string) []string {
	s := r.Settings
	if !r.bringsEviction() {
		s.Cache.Replacement, _ = s.Cache.Evictor()
	}
	s.Topology = s.Topology.WithPath(filepath.Base(s.Topology.Path()))
	values := make([]string, len(keys))
	for i := range keys {
		if !slices.Contains(ignored, keys[i].Name) {
			values[i] = oneLine(keys[i].write(&s))
		}
	}
	return values
}

// explainLack names a key in which the nearest of e's runs differs from one that e lacks.
func (e *Experiment) explainLack(lacking *Run, ignored []string) error {
	const shown = 5
	want := lacking.values(ignored)
	var nearest []int // the keys that differ
	var others []string
	for _, r := range e.Runs {
		values := r.values(ignored)
		var differing []int
		for i := range keys {
			if values[i] != want[i] {
				differing = append(differing, i)
			}
		}
		if nearest == nil || len(differing) < len(nearest) {
			nearest, others = differing, nil
		}
		if v := values[nearest[0]]; slices.Equal(differing, nearest) && len(others) <= shown && !slices.Contains(others, v) {
			others = append(others, v)
		}
	}
	if len(others) > shown {
		others[shown] = "..."
	}
	k := &keys[nearest[0]]
	advice := "give the earlier values too, beside the new ones"
	switch {
	case k.Name == "seed":
		advice = "keep the earlier seeds, and add more with a higher repeat"
	case k.scope == ofExperiment:
		advice = "that key cannot be swept, so keep it or use another folder"
	}
	return fmt.Errorf("run %d has %s: %s, and the experiment now has only %s; %s", lacking.Number, k.Name, want[nearest[0]], strings.Join(others, " and "), advice)
}
