package experiment

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/results"
)

func (e *Experiment) findBaseline() error {
	text := e.Runs[0].baseline
	want, found := e.userBaseline(text)
	if !found {
		var err error
		if want, err = parseBaseline(text); err != nil {
			return e.Runs[0].Blame("baseline", err)
		}
	}
	i := slices.IndexFunc(e.Runs, func(r *Run) bool {
		p := r.Policy()
		return (want.Strategy == "" || want.Strategy == p.Strategy) && (want.Replacement == "" || want.Replacement == p.Replacement)
	})
	if i < 0 && text != "auto" {
		return e.Runs[0].Blame("baseline", fmt.Errorf("no run uses %s", text))
	}
	e.Baseline = e.Runs[max(i, 0)].Policy()
	return nil
}

// userBaseline finds a policy that no registry can read: by its name in results, or a
// script as it was given.
func (e *Experiment) userBaseline(text string) (results.Policy, bool) {
	path, args, isScript := spec.CutScript(text)
	for _, r := range e.Runs {
		p := r.Policy()
		names := func(name string) bool {
			file := filepath.Base(path)
			return name == text || isScript && (name == file+args || name == strings.TrimSuffix(file, spec.ScriptSuffix)+args)
		}
		switch {
		case len(r.scripts()) == 0 && !r.Controlled():
		case text == p.String():
			return p, true
		case names(p.Strategy):
			return results.Policy{Strategy: p.Strategy}, true
		case names(p.Replacement):
			return results.Policy{Replacement: p.Replacement}, true
		}
	}
	return results.Policy{}, false
}

// parseBaseline leaves empty the part of the policy that the text does not give.
func parseBaseline(text string) (results.Policy, error) {
	if text == "auto" {
		text = "lce"
	}
	first, second, both := strings.Cut(text, "/")
	s, err := strategy.Parse(first)
	if both {
		r, replacementErr := store.ParseReplacement(second)
		return results.Policy{Strategy: s.String(), Replacement: r.String()}, cmp.Or(err, replacementErr)
	}
	if r, replacementErr := store.ParseReplacement(first); err != nil && replacementErr == nil {
		return results.Policy{Replacement: r.String()}, nil
	}
	return results.Policy{Strategy: s.String()}, err
}
