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
	maxCharted   = 12      // scenarios with figures of their own
	maxPanels    = 6       // sets of figures against swept keys, unless there are more keys
	maxRows      = 2000    // of the table of runs, and of the rankings together
	maxNodes     = 5000    // of a network that is drawn
	maxMapWeight = 120_000 // nodes and links, over the runs whose network is drawn
)

type sample = compare.Sample[*run]

// study is the runs of a report, grouped and ranked, and what has been made of them.
type study struct {
	sources   []*source
	runs      []*run
	scenarios []*scenario
	policies  map[string]*policy // by strategy/replacement
	standings []*policy          // by mean rank
	baseline  string
	rankBy    ranking.Metric
	caveats   []string

	figures []*figure
	leftOut []string
}

// scenario is the runs that differ only in policy and seed.
type scenario struct {
	*ranking.Table[*run]
	Number   int
	Title    string    // empty if it is the only one
	Ranking  []*entry  // the table's entries, with their colours
	Figures  []*figure // of the ranking
	Sections []section
	charted  bool
}

// policy is how a policy is shown, and how it fared over the scenarios.
type policy struct {
	Name     string
	Style    chart.Style
	Baseline bool

	Scenarios, Firsts   int
	Better, Tied, Worse int // than the baseline
	MeanRank            float64
}

func newStudy(sources []*source, rankBy ranking.Metric) *study {
	runs, repeats := merge(sources)
	s := &study{sources: sources, runs: runs, baseline: runs[0].source.baseline(), rankBy: rankBy, caveats: caveats(sources, repeats)}
	s.namePolicies()
	for i, group := range compare.Group(runs, s.baseline, (*run).place) {
		s.scenarios = append(s.scenarios, s.rank(i+1, group))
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
	for _, name := range distinct(s.runs, func(r *run) string { return policyOf(r.Run) }) {
		s.policies[name] = &policy{Name: name, Baseline: name == s.baseline}
	}
	if len(distinct(s.runs, func(r *run) string { return r.Strategy })) == len(s.policies) {
		for _, p := range s.policies {
			p.Name = strings.TrimSuffix(p.Name, "/"+path.Base(s.baseline))
		}
	}
}

// rankPolicies sums up each policy's scenarios.
func (s *study) rankPolicies() {
	for _, sc := range s.scenarios {
		for _, e := range sc.Ranking {
			p := e.Policy
			if p.Scenarios++; p.Scenarios == 1 {
				s.standings = append(s.standings, p)
			}
			p.MeanRank += float64(e.Rank)
			if e.Rank == 1 {
				p.Firsts++
			}
			switch e.Verdict {
			case ranking.Better:
				p.Better++
			case ranking.Tied:
				p.Tied++
			case ranking.Worse:
				p.Worse++
			}
		}
	}
	for _, p := range s.standings {
		p.MeanRank /= float64(p.Scenarios)
	}
	slices.SortStableFunc(s.standings, func(a, b *policy) int { return cmp.Compare(a.MeanRank, b.MeanRank) })
}

// paint gives a colour to the baseline and the best of the rest. Colours go by name, not
// by rank, so reports of the same few policies agree.
func (s *study) paint() {
	if p := s.policies[s.baseline]; p != nil {
		p.Style = chart.Reference
	}
	rest := slices.DeleteFunc(slices.Clone(s.standings), func(p *policy) bool { return p.Baseline })
	rest = rest[:min(len(rest), int(chart.Styles-chart.Reference))]
	slices.SortFunc(rest, func(a, b *policy) int { return cmp.Compare(a.Name, b.Name) })
	for i, p := range rest {
		p.Style = chart.Reference + 1 + chart.Style(i)
	}
}
