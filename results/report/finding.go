package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/results/internal/ranking"
)

// Finding says in words who won the scenario, by how much, and what that hides.
func (sc *scenario) Finding() string {
	sentences := []string{sc.winner()}
	if names := sc.unsettled(); names != nil {
		sentences = append(sentences, fmt.Sprintf("This is provisional: the caches of %s had not settled.", words.List(names)))
	}
	return strings.Join(append(sentences, sc.Caveats()...), " ")
}

func (sc *scenario) winner() string {
	best, by := sc.Entries[0], sc.By
	value := by.WithUnit(interval(best.Value, by.Layout()))
	var first []string
	for _, e := range sc.Leaders() {
		first = append(first, e.Name)
	}
	var text string
	switch {
	case best.Value.N == 0:
		return fmt.Sprintf("Too few requests were satisfied to give the %s.", by.Noun)
	case len(sc.Entries) == 1 && by == ranking.HitRatio:
		return fmt.Sprintf("%s has a hit ratio of %s.", first[0], value)
	case len(sc.Entries) == 1:
		return fmt.Sprintf("%s of %s: %s.", heading(ranking.Metric{Noun: by.Noun}), first[0], value)
	case len(first) > 1:
		text = fmt.Sprintf("%s tie for the %s; that of %s is %s.", words.List(first), by.Best(), first[0], value)
	default:
		next := sc.Entries[1]
		text = fmt.Sprintf("%s has the %s, %s.", first[0], by.Best(), value)
		if lead := best.Lead(next); lead.N > 0 {
			text += fmt.Sprintf(" Its lead over %s is %s.", next.Name, by.WithUnit(interval(lead, by.Layout())))
		}
	}
	if best.Verdict != "" && best.Gain.N > 0 {
		text += fmt.Sprintf(" It has %s times the baseline's %s.", interval(best.Gain, "%.2f"), by.Noun)
	}
	return text
}

// unsettled names the policies that were warmed up too briefly. Any of them might lead once settled.
func (sc *scenario) unsettled() (names []string) {
	for _, e := range sc.Entries {
		if e.Unsettled() {
			names = append(names, e.Name)
		}
	}
	return names
}

// finding says in words who won the study, and what that hides.
func (s *study) finding() string {
	switch {
	case len(s.scenarios) == 1:
		return s.scenarios[0].Finding()
	case len(s.policies) == 1:
		return fmt.Sprintf("%s ran alone, in %d scenarios.", s.standings[0].Name, len(s.scenarios))
	case s.countScenarios(func(sc *scenario) bool { return len(sc.Entries) > 1 }) == 0:
		return fmt.Sprintf("No two policies ran in the same one of the %d scenarios, so none are compared.", len(s.scenarios))
	}
	most := slices.MaxFunc(s.standings, func(a, b *policy) int { return cmp.Compare(a.Firsts, b.Firsts) }).Firsts
	var names, drawbacks []string
	for _, p := range s.standings {
		if p.Firsts == most {
			names, drawbacks = append(names, p.Name), append(drawbacks, s.drawbacks(p)...)
		}
	}
	often := fmt.Sprintf("the %s, alone or tied, in %d of %d scenarios.", s.rankBy.Best(), most, len(s.scenarios))
	sentences := []string{words.List(names) + " each have " + often}
	if len(names) == 1 {
		sentences[0] = names[0] + " has " + often + s.gains(names[0])
	}
	if n := s.countScenarios(func(sc *scenario) bool { return sc.unsettled() != nil }); n > 0 {
		sentences = append(sentences, fmt.Sprintf("This is provisional: caches had not settled in %s.", words.Count(n, "scenario")))
	}
	if n := s.countScenarios(func(sc *scenario) bool { return sc.By != s.rankBy }); n > 0 {
		sentences = append(sentences, fmt.Sprintf("In %s so many requests failed that they count as misses.", words.Count(n, "scenario")))
	}
	return strings.Join(append(sentences, drawbacks...), " ")
}

func (s *study) countScenarios(matches func(*scenario) bool) (n int) {
	for _, sc := range s.scenarios {
		if matches(sc) {
			n++
		}
	}
	return n
}

func (s *study) gains(name string) string {
	var gains []float64
	for _, sc := range s.scenarios {
		for _, e := range sc.Entries {
			if e.Name == name && e.Verdict != "" && e.Gain.N > 0 {
				gains = append(gains, e.Gain.Mean)
			}
		}
	}
	if gains == nil {
		return ""
	}
	return fmt.Sprintf(" It has %.2f to %.2f times the baseline's.", slices.Min(gains), slices.Max(gains))
}

// drawbacks sums up a policy's caveats over the scenarios.
func (s *study) drawbacks(p *policy) (sentences []string) {
	var lost, losses []string
	aggregation := 0
	for _, sc := range s.scenarios {
		if i := slices.IndexFunc(sc.Ranking, func(e *entry) bool { return e.Policy == p }); i >= 0 {
			for _, m := range sc.Ranking[i].Losses() {
				lost = append(lost, m.Noun)
			}
			if sc.Ranking[i].GainsByAggregation() {
				aggregation++
			}
		}
	}
	for _, same := range groupBy(lost, func(noun string) string { return noun }) {
		losses = append(losses, fmt.Sprintf("%s (%s)", same[0], words.Count(len(same), "scenario")))
	}
	if losses != nil {
		sentences = append(sentences, fmt.Sprintf("%s loses to the baseline in %s.", p.Name, words.List(losses)))
	}
	if aggregation > 0 {
		sentences = append(sentences, fmt.Sprintf("In %s, most of the extra hits of %s are requests that the baseline aggregates, and spare the origin nothing.", words.Count(aggregation, "scenario"), p.Name))
	}
	return sentences
}
