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
	if unsettled := sc.unsettled(); unsettled != nil {
		sentences = append(sentences, fmt.Sprintf("This is provisional: the caches of %s had not settled.", words.List(unsettled)))
	}
	return strings.Join(append(sentences, sc.Caveats()...), " ")
}

func (sc *scenario) winner() string {
	best, by := sc.Entries[0], sc.By
	value := by.WithUnit(interval(best.Value, by.Layout()))
	first := namesOf(sc.Leaders())
	var text string
	switch {
	case best.Value.N == 0 && total(best.Runs, "satisfied") > 0:
		return fmt.Sprintf("These runs have no %s: an earlier version made them, or it is undefined for their settings.", by.Noun)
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
	if share := best.Estimate(ranking.OfOptimum); share.N > 0 && by != ranking.OfOptimum {
		text += fmt.Sprintf(" Its share of optimum is %s.", interval(share, "%.2f"))
	}
	return text
}

// unsettled names the policies that were warmed up too briefly. Any of them might lead once settled.
func (sc *scenario) unsettled() []string { return namesOf(filter(sc.Entries, (*entry).Unsettled)) }

func namesOf(entries []*entry) []string {
	return distinct(entries, func(e *entry) string { return e.Name })
}

// finding says in words who won the study, and what that hides.
func (s *study) finding() string {
	switch {
	case len(s.scenarios) == 1:
		return s.scenarios[0].Finding()
	case len(s.policies) == 1:
		return fmt.Sprintf("%s ran alone, in %d scenarios.", s.Standings[0].Name, len(s.scenarios))
	case !slices.ContainsFunc(s.scenarios, func(sc *scenario) bool { return len(sc.Entries) > 1 }):
		return fmt.Sprintf("No two policies ran in the same one of the %d scenarios, so none are compared.", len(s.scenarios))
	}
	most := slices.MaxFunc(s.Standings, func(a, b *policy) int { return cmp.Compare(a.Firsts(), b.Firsts()) }).Firsts()
	leaders := filter(s.Standings, func(p *policy) bool { return p.Firsts() == most })
	var names, drawbacks []string
	for _, p := range leaders {
		names, drawbacks = append(names, p.Name), append(drawbacks, p.drawbacks()...)
	}
	often := fmt.Sprintf("the %s, alone or tied, in %d of %d scenarios.", s.RankBy.Best(), most, len(s.scenarios))
	sentences := []string{words.List(names) + " each have " + often}
	if len(names) == 1 {
		sentences[0] = names[0] + " has " + often + leaders[0].gains()
	}
	if n := len(filter(s.scenarios, func(sc *scenario) bool { return sc.unsettled() != nil })); n > 0 {
		sentences = append(sentences, fmt.Sprintf("This is provisional: caches had not settled in %s.", words.Count(n, "scenario")))
	}
	if n := len(filter(s.scenarios, func(sc *scenario) bool { return sc.By != s.RankBy })); n > 0 {
		sentences = append(sentences, fmt.Sprintf("In %s so many requests failed that they count as misses.", words.Count(n, "scenario")))
	}
	return strings.Join(append(sentences, drawbacks...), " ")
}

func (p *policy) gains() string {
	var gains []float64
	for _, e := range p.Entries {
		if e.Verdict != "" && e.Gain.N > 0 {
			gains = append(gains, e.Gain.Mean)
		}
	}
	if gains == nil {
		return ""
	}
	return fmt.Sprintf(" It has %.2f to %.2f times the baseline's.", slices.Min(gains), slices.Max(gains))
}

// drawbacks sums up a policy's caveats over the scenarios.
func (p *policy) drawbacks() (sentences []string) {
	var lost []ranking.Metric
	for _, e := range p.Entries {
		lost = append(lost, e.Losses()...)
	}
	var losses []string
	for _, same := range groupBy(lost, func(m ranking.Metric) string { return m.Noun }) {
		losses = append(losses, fmt.Sprintf("%s (%s)", same[0].Noun, words.Count(len(same), "scenario")))
	}
	if losses != nil {
		sentences = append(sentences, fmt.Sprintf("%s loses to the baseline in %s.", p.Name, words.List(losses)))
	}
	if n := len(filter(p.Entries, (*entry).GainsByAggregation)); n > 0 {
		sentences = append(sentences, fmt.Sprintf("In %s, most of the extra hits of %s are requests that the baseline aggregates, and spare the origin nothing.", words.Count(n, "scenario"), p.Name))
	}
	return sentences
}
