package report

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/results/internal/compare"
)

// incidental lists the keys that change nothing in what a run should measure. A run
// that workload.warmup_limit cut short says so itself.
var incidental = []string{"name", "repeat", "baseline", "rank_by", "twin", "log", "speedup", "workers", "workload.warmup_limit", "workload.warmup_on"}

// merge lists the folders' runs. A key in which their experiments differ counts as
// swept, so that runs meet in a scenario only if they were given the same. A run that
// repeats one in an earlier folder is no further evidence, and is only counted; but
// one that settled takes the place of one that workload.warmup_limit cut short.
func merge(sources []*source) (runs []*run, repeats int) {
	if len(sources) > 1 {
		liftParameters(sources)
	}
	keys, labels, groups := differingKeys(sources), sweptLabels(sources), inputGroups(sources)
	seen := map[compare.Place]int{} // in runs
	for _, s := range sources {
		for _, record := range s.runs {
			r := s.newRun(record, len(sources) > 1)
			for _, key := range keys {
				if r.setting(key) == "" {
					r.settings = append(r.settings, results.Setting{Key: key, Value: r.fixedValue(key, labels)})
				}
			}
			if group, ok := groups[s]; ok {
				r.settings = append(r.settings, results.Setting{Key: "folder", Value: group})
			}
			if i, ok := seen[r.place()]; ok {
				if repeats++; runs[i].WarmupLimited && r.Steady == "yes" {
					runs[i] = r
				}
				continue
			}
			seen[r.place()] = len(runs)
			runs = append(runs, r)
		}
	}
	return runs, repeats
}

// fixedValue returns a key that the run's experiment does not sweep, as a sweep would show it.
func (r *run) fixedValue(key string, labels map[results.Setting]string) string {
	if key == "topology" {
		return r.Topology
	}
	value := r.source.keys[key]
	return cmp.Or(labels[results.Setting{Key: key, Value: value}], value, "unset")
}

// differingKeys lists the keys that some folder sweeps, or that not all set alike.
func differingKeys(sources []*source) []string {
	if len(sources) == 1 {
		return nil
	}
	differs := map[string]bool{}
	for _, s := range sources {
		for key := range s.keys {
			if !slices.Contains(incidental, key) && slices.ContainsFunc(sources, func(other *source) bool { return other.compared(key) != s.compared(key) }) {
				differs[key] = true
			}
		}
		for _, r := range s.runs[:min(1, len(s.runs))] {
			for _, swept := range r.Swept {
				differs[swept.Key] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(differs)), func(key string) bool { return !compare.IsCondition(key) })
}

// compared returns a key's value. A topology goes by its name in results, since a later
// version saves it with more parameters.
func (s *source) compared(key string) string {
	if key == "topology" && len(s.runs) > 0 {
		return s.runs[0].Topology
	}
	return s.keys[key]
}

// sweptLabels maps a swept value as experiment.yaml has it, every default spelled
// out, to the text by which results know it.
func sweptLabels(sources []*source) map[results.Setting]string {
	labels := map[results.Setting]string{}
	for _, s := range sources {
		for _, r := range s.runs {
			combination := (r.Number - 1) / s.repeat // in which the last key changes fastest
			for _, swept := range slices.Backward(r.Swept) {
				if values := s.sweep[swept.Key]; len(values) > 0 && combination >= 0 {
					labels[results.Setting{Key: swept.Key, Value: fmt.Sprint(values[combination%len(values)])}] = swept.Value
					combination /= len(values)
				}
			}
		}
	}
	return labels
}

// liftParameters makes a parameter that some folder sweeps a key of its own in all:
// "zipf,alpha=1" becomes "zipf", and 1 for workload.popularity.alpha.
func liftParameters(sources []*source) {
	for _, sweeper := range sources {
		for key := range sweeper.sweep {
			dot := max(strings.LastIndex(key, "."), 0)
			whole, name := key[:dot], strings.TrimPrefix(key[dot:], ".")
			for _, s := range sources {
				choice, _ := spec.Parse(s.keys[whole]) // what is none has no parameters
				if i := slices.IndexFunc(choice.Args, func(a spec.Arg) bool { return a.Key == name }); i >= 0 {
					if s.sweep[key] == nil {
						s.keys[key] = choice.Args[i].Value
					}
					choice.Args = slices.Delete(choice.Args, i, i+1)
					s.keys[whole] = choice.String()
				}
			}
		}
	}
}

// inputGroups sorts folders by their versions of the input files that differ under
// one name, and calls each group after its first folder. It is empty if none differ.
func inputGroups(sources []*source) map[*source]string {
	inputs, first, differs := make([]map[string]string, len(sources)), map[string]string{}, map[string]bool{}
	for i, s := range sources {
		inputs[i] = s.inputs()
		for name, digest := range inputs[i] {
			if first[name] = cmp.Or(first[name], digest); digest != first[name] {
				differs[name] = true
			}
		}
	}
	if len(differs) == 0 {
		return nil
	}
	groups := map[*source]string{}
	for i, s := range sources {
		maps.DeleteFunc(inputs[i], func(name, _ string) bool { return !differs[name] })
		groups[s] = sources[slices.IndexFunc(inputs, func(other map[string]string) bool { return maps.Equal(other, inputs[i]) })].Name
	}
	return groups
}

// fixedWarmups lists the different warm-ups of the folders that do not sweep it.
func fixedWarmups(sources []*source) []string {
	warmup := func(s *source) string { return s.keys["workload.warmup"] }
	return distinct(filter(sources, func(s *source) bool { return warmup(s) != "" }), warmup)
}

// caveats says what the reader must know of the runs before reading the ranking.
func caveats(sources []*source, repeats int) (notes []string) {
	var all []*results.Run
	for _, s := range sources {
		all = append(all, s.runs...)
		if len(s.runs) < s.planned {
			name := "The sweep"
			if len(sources) > 1 {
				name = s.Name
			}
			notes = append(notes, fmt.Sprintf("%s is unfinished: %d of %d runs are done, so policies may differ in their seeds.", name, len(s.runs), s.planned))
		}
	}
	if warmups := fixedWarmups(sources); len(warmups) > 1 && slices.Contains(warmups, "auto") {
		notes = append(notes, fmt.Sprintf("The folders differ in workload.warmup (%s), so their runs are in separate scenarios: a fixed warm-up may leave the caches cold. To rank them together, run them all with auto.", words.List(warmups)))
	}
	if repeats > 0 {
		notes = append(notes, fmt.Sprintf("Left out for having the settings, policy and seed of a run in an earlier folder, or of a later one that settled: %s.", words.Count(repeats, "run")))
	}
	return append(notes, results.BuildWarnings(all)...)
}
