package report

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/internal/ranking"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// What a report holds at most, so that it stays small and quick. docs/report.md lists them.
const (
	maxLines     = 12      // policies that a legend names
	maxCharted   = 12      // scenarios with figures of their own
	maxPanels    = 6       // sets of figures against swept keys, unless there are more keys
	maxRows      = 2000    // of the table of runs, and of the rankings together
	maxNodes     = 5000    // of a network that is drawn
	maxMapWeight = 120_000 // nodes and links, over the runs whose network is drawn
)

// study is the runs of a report, grouped and ranked, and what has been made of them.
type study struct {
	Sources   []*source
	runs      []*run
	scenarios []*scenario
	policies  map[string]*policy // by strategy/replacement
	Standings []*policy          // by mean rank
	Baseline  string
	RankBy    ranking.Metric
	caveats   []string

	figures []*figure
	leftOut []string
}

// scenario is the runs that differ only in policy and seed.
type scenario struct {
	*ranking.Table[*run]
	Number     int
	Title      string    // empty if it is the only one
	conditions string    // the same, as keys and values
	Figures    []*figure // of the ranking
	Sections   []section
	charted    bool
}

// policy is how a policy is shown, and how it fared over the scenarios.
type policy struct {
	Name     string
	Style    chart.Style
	Baseline bool
	Entries  []*entry // one for each scenario that it ran in
	MeanRank float64
	muted    bool // it is not among the few that legends name
}

// Firsts counts the scenarios that the policy leads, alone or tied.
func (p *policy) Firsts() int {
	return len(filter(p.Entries, func(e *entry) bool { return e.Rank == 1 }))
}

// Count counts the scenarios in which the policy has a verdict against the baseline.
func (p *policy) Count(v ranking.Verdict) int {
	return len(filter(p.Entries, func(e *entry) bool { return e.Verdict == v }))
}

func newStudy(sources []*source, rankBy ranking.Metric) *study {
	runs, repeats := merge(sources)
	s := &study{Sources: sources, runs: runs, Baseline: runs[0].source.baseline(), RankBy: rankBy, caveats: caveats(sources, repeats)}
	s.namePolicies()
	for i, group := range compare.Group(runs, s.Baseline, (*run).place) {
		table := ranking.New(group, rankBy, (*run).describe)
		first := group.Samples[0].Runs[0]
		s.scenarios = append(s.scenarios, &scenario{Table: table, Number: i + 1, Title: first.Scenario(), conditions: first.conditions("")})
	}
	for _, sc := range spread(s.scenarios, maxCharted) {
		sc.charted = true
	}
	if len(s.scenarios) > maxCharted {
		s.leaveOut("Of %d scenarios, %d evenly spread ones have figures of their own.", len(s.scenarios), maxCharted)
	}
	s.rankPolicies()
	s.paint()
	return s
}

func (s *study) leaveOut(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(s.leftOut, note) {
		s.leftOut = append(s.leftOut, note)
	}
}

// namePolicies leaves the baseline's replacement policy unsaid, unless some strategy
// runs with several.
func (s *study) namePolicies() {
	s.policies = map[string]*policy{}
	for _, r := range s.runs {
		name := policyOf(r.Run)
		r.Policy = cmp.Or(s.policies[name], &policy{Name: name, Baseline: name == s.Baseline})
		s.policies[name] = r.Policy
	}
	if len(distinct(s.runs, func(r *run) string { return r.Strategy })) == len(s.policies) {
		for _, p := range s.policies {
			p.Name = strings.TrimSuffix(p.Name, "/"+path.Base(s.Baseline))
		}
	}
	references := filter(s.runs, func(r *run) bool { return r.Reference })
	for _, name := range distinct(references, func(r *run) string { return policyOf(r.Run) }) {
		s.policies[name].Name = ranking.Marked(s.policies[name].Name, true)
	}
	if len(references) > 0 {
		s.caveats = append(s.caveats, ranking.ReferenceNote)
	}
}

// rankPolicies sums up each policy's scenarios.
func (s *study) rankPolicies() {
	for _, sc := range s.scenarios {
		for _, e := range sc.Entries {
			p := e.Runs[0].Policy
			if p.Entries == nil {
				s.Standings = append(s.Standings, p)
			}
			p.Entries = append(p.Entries, e)
			p.MeanRank += float64(e.Rank)
		}
	}
	for _, p := range s.Standings {
		p.MeanRank /= float64(len(p.Entries))
	}
	slices.SortStableFunc(s.Standings, func(a, b *policy) int { return cmp.Compare(a.MeanRank, b.MeanRank) })
}
