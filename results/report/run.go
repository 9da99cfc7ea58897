package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/label"
	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/results/internal/compare"
)

// run is a finished run in a report.
type run struct {
	*results.Run
	source   *source
	ID       string // its number, after its folder's name if there are several
	Policy   *policy
	settings []results.Setting // what was swept, and what differs between the folders
}

func (r *run) file(name string) string {
	return filepath.Join(r.source.path, fmt.Sprintf("%04d", r.Number), name)
}

// setting returns the run's value of a key, or nothing.
func (r *run) setting(key string) string {
	if i := slices.IndexFunc(r.settings, func(s results.Setting) bool { return s.Key == key }); i >= 0 {
		return r.settings[i].Value
	}
	return ""
}

func (s *source) newRun(r *results.Run, several bool) *run {
	id := strconv.Itoa(r.Number)
	if several {
		id = s.Name + "/" + id
	}
	return &run{Run: r, source: s, ID: id, settings: slices.Clone(r.Swept)}
}

func policyOf(r *results.Run) string {
	return results.Policy{Strategy: r.Strategy, Replacement: r.Replacement}.String()
}

// conditions returns the settings that make the run's scenario, less any with the key but.
func (r *run) conditions(but string) string {
	var parts []string
	for _, s := range r.settings {
		if compare.IsCondition(s.Key) && s.Key != but {
			parts = append(parts, s.Key+": "+s.Value)
		}
	}
	slices.Sort(parts) // folders may sweep the same keys in another order
	return strings.Join(parts, "; ")
}

func (r *run) place() compare.Place {
	return compare.Place{Scenario: r.conditions(""), Policy: policyOf(r.Run), Seed: r.Seed}
}

// Metric writes one of the run's figures.
func (r *run) Metric(name, layout string) string {
	return number(compare.Figure(r.Metrics, name), layout)
}

// Scenario describes the run's scenario.
func (r *run) Scenario() string { return r.describeConditions("") }

// describeConditions is conditions in words.
func (r *run) describeConditions(but string) string {
	var parts []string
	for _, s := range r.settings {
		if compare.IsCondition(s.Key) && s.Key != but {
			l := r.label(s.Key)
			parts = append(parts, l.Title()+": "+l.Value(s.Value))
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, "; ")
}

// label names a key as the run's policy or topology means it.
func (r *run) label(key string) label.Label {
	owner := key[:max(0, strings.LastIndex(key, "."))]
	choice := map[string]string{"cache.strategy": r.Strategy, "cache.replacement": r.Replacement, "topology": r.Topology}[owner]
	kind, _, _ := strings.Cut(choice, ",")
	return label.Of(key, kind)
}
