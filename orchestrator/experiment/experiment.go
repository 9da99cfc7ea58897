// Package experiment reads an experiment file and the flags that change it,
// checks them, and expands the sweep into runs.
//
// Every key is described once, in keys.go. Reading, defaults, flags, sweeps, the
// written file and the reference page all follow from that table.
package experiment

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/topo"
)

const maxRuns = 100_000

// Experiment is a checked experiment.
type Experiment struct {
	Name     string
	Baseline results.Policy
	RankBy   string // one of results.RankMetrics
	Runs     []*Run
	Notes    []string // on the file that it was loaded from

	draft   draft
	scripts scriptSet
}

// Run is one combination of the sweep, with one seed.
type Run struct {
	Number int // from 1
	Swept  []results.Setting
	Settings

	picks []int // by assignment of the draft
}

// Load reads the experiment in a file, or with an empty path the defaults, and
// applies the overrides.
func Load(path string, overrides []Override) (*Experiment, error) {
	return LoadContext(context.Background(), path, overrides)
}

// LoadContext is Load with a way to stop it, since it reads each trace to its end.
func LoadContext(ctx context.Context, path string, overrides []Override) (*Experiment, error) {
	return LoadForFolder(ctx, path, overrides, func(string) string { return "" })
}

// LoadForFolder is LoadContext for an experiment that continues in a result folder,
// whose traces keep the reading that they had there. The function finds the folder
// from the experiment's name, or returns "".
func LoadForFolder(ctx context.Context, path string, overrides []Override, folder func(name string) string) (*Experiment, error) {
	var d draft
	if path != "" {
		if err := d.addFile(path); err != nil {
			return nil, err
		}
	}
	empty := path != "" && !slices.ContainsFunc(d, func(a assignment) bool { return a.values[0].file != "" })
	old := d.savedByFirstRelease(path)
	for _, o := range overrides {
		if err := d.addOverride(o); err != nil {
			return nil, err
		}
	}
	if old {
		d = d.withFirstReading(func(f traceFile) bool { return f.sha256 != "" && f.ReadingChanged(ctx) })
	}
	e, err := d.expanded()
	if err != nil {
		return nil, err
	}
	if kept, changed := d.withReadingOf(ctx, folder(e.Name)); changed {
		return kept.load(ctx)
	}
	if empty {
		e.Notes = append(e.Notes, path+" sets no keys, so the defaults run, with any flags")
	}
	return e, e.readTraces(ctx)
}

// load checks the draft, and expands it into an experiment.
func (d draft) load(ctx context.Context) (*Experiment, error) {
	e, err := d.expanded()
	if err != nil {
		return nil, err
	}
	return e, e.readTraces(ctx)
}

// expanded is load, without reading the traces.
func (d draft) expanded() (*Experiment, error) {
	e := &Experiment{draft: d, scripts: scriptSet{}}
	if err := e.draft.checkOverlaps(); err != nil {
		return nil, err
	}
	if err := e.expand(); err != nil {
		return nil, err
	}
	if err := e.checkNames(); err != nil {
		return nil, err
	}
	e.Name, e.RankBy = e.Runs[0].Name, e.Runs[0].rankBy
	return e, e.findBaseline()
}

// expand lists the runs. The first swept key changes slowest, and the seed fastest.
func (e *Experiment) expand() error {
	combinations := 1
	for _, a := range e.draft {
		if combinations *= len(a.values); combinations > maxRuns {
			return a.values[0].blame(a.name, fmt.Errorf("the sweep has over %d combinations", maxRuns))
		}
	}
	seen := map[string]bool{}
	for n := range combinations {
		first, err := e.draft.combination(n)
		if err != nil {
			return err
		}
		if err := e.scripts.add(first); err != nil {
			return err
		}
		if first.repeat*combinations > maxRuns {
			return first.Blame("repeat", fmt.Errorf("that makes over %d runs", maxRuns))
		}
		for i := range first.repeat {
			r := *first
			r.Number, r.Seed = len(e.Runs)+1, first.Seed+uint64(i)
			// A run that is there twice would narrow confidence intervals falsely.
			effective := r.Settings
			effective.Cache.Replacement, _ = r.Cache.Evictor()
			identity := effective.fingerprint(ofRun) + r.fingerprint(ofNetwork)
			if seen[identity] {
				return blame(e.sweepPlace(), "sweep", fmt.Errorf("has this run twice: %s", r.String()))
			}
			seen[identity] = true
			e.Runs = append(e.Runs, &r)
		}
	}
	return nil
}

func (d draft) combination(n int) (*Run, error) {
	picks := make([]int, len(d))
	for j := len(d) - 1; j >= 0; j-- {
		picks[j], n = n%len(d[j].values), n/len(d[j].values)
	}
	s, err := d.resolve(picks)
	if err != nil {
		return nil, err
	}
	r := &Run{Settings: *s, Swept: []results.Setting{}, picks: picks}
	for j, a := range d {
		if a.swept {
			r.Swept = append(r.Swept, results.Setting{Key: a.name, Value: d.label(j, r)})
		}
	}
	return r, nil
}

// checkNames refuses two topologies that results would show, or copy, as one.
func (e *Experiment) checkNames() error {
	named := map[string]topo.Source{}
	for _, r := range e.Runs {
		name := r.Topology.String()
		if path := r.Topology.Path(); path != "" {
			name = filepath.Base(path)
		}
		folded := strings.ToLower(name) // as some file systems see the copies
		if other, ok := named[folded]; ok && other.Path() != r.Topology.Path() {
			return r.Blame("topology", fmt.Errorf("%s and %s would both be %q in the results; rename a file",
				cmp.Or(other.Path(), other.Full()), cmp.Or(r.Topology.Path(), r.Topology.Full()), name))
		}
		named[folded] = r.Topology
	}
	return nil
}

func (e *Experiment) sweepPlace() string {
	i := slices.IndexFunc(e.draft, func(a assignment) bool { return a.swept })
	return e.draft[i].values[0].place()
}

func (s *Settings) fingerprint(of scope) string {
	var b strings.Builder
	for i := range keys {
		if k := &keys[i]; k.scope == of {
			fmt.Fprintf(&b, "%q\n", oneLine(k.write(s)))
		}
	}
	return b.String()
}

// NetworkID is equal for settings that give the same graph, links and routes.
func (s *Settings) NetworkID() string {
	id := s.fingerprint(ofNetwork)
	if s.Topology.Random() || s.Consumers.Random() || s.Producers.Random() {
		id += fmt.Sprint(s.Seed)
	}
	return id
}

// Policy returns the names of the run's strategy and replacement policy.
func (r *Run) Policy() results.Policy {
	_, replacement := r.Cache.Evictor()
	return results.Policy{Strategy: r.Cache.Strategy.String(), Replacement: replacement}
}

// String tells the run from the others in its experiment.
func (r *Run) String() string {
	parts := []string{r.Policy().String()}
	for _, s := range r.Swept {
		if s.Key != "cache.strategy" && s.Key != "cache.replacement" && s.Key != "seed" {
			parts = append(parts, s.Key+"="+s.Value)
		}
	}
	return fmt.Sprintf("%s seed=%d", strings.Join(parts, " "), r.Seed)
}
