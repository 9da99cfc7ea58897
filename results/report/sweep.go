package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results/internal/compare"
	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// panel is each metric against one swept key, with the other keys held.
type panel struct {
	Title      string
	Main, More []*figure
}

func (s *study) panels() (panels []panel) {
	var keys []string
	for _, r := range s.runs {
		for _, setting := range r.settings {
			if key := setting.Key; (compare.IsCondition(key) || isParameter(key)) && !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		}
	}
	for _, key := range keys {
		having := filter(s.runs, func(r *run) bool { return r.setting(key) != "" })
		groups := slices.DeleteFunc(groupBy(having, func(r *run) string { return r.conditions(key) }),
			func(runs []*run) bool { return len(newScale(key, runs).values) < 2 })
		drawn := spread(groups, max(1, maxPanels/len(keys)))
		if len(drawn) < len(groups) {
			s.leaveOut("The figures against %s are drawn for %d of the %d settings of the other keys.", having[0].label(key).Noun, len(drawn), len(groups))
		}
		for i, runs := range drawn {
			suffix := "-by-" + key
			if len(drawn) > 1 {
				suffix += fmt.Sprint("-", i+1)
			}
			panels = append(panels, s.panel(key, suffix, runs))
		}
	}
	return panels
}

// isParameter reports whether a key is a parameter of a policy, as cache.strategy.p is.
func isParameter(key string) bool { return !compare.IsCondition(key) && strings.Count(key, ".") > 1 }

func (s *study) panel(key, suffix string, runs []*run) panel {
	held, x := runs[0].conditions(key), newScale(key, runs)
	p := panel{Title: strings.TrimSuffix(x.label.Title()+" ("+runs[0].describeConditions(key)+")", " ()")}
	lines := s.policyLines(x, runs)
	for i, m := range slices.Concat(metrics, customMetrics(runs)) {
		bySize := m == objectHitRatio || m == byteHitRatio
		if !m.informs(runs) || bySize && !sizesDiffer(runs) && m.name != s.RankBy.Name {
			continue
		}
		var series []chart.Series
		rows := [][]any{{key, "policy", "runs", m.name, m.name + "_ci95"}}
		for _, l := range lines {
			drawn := l.Series
			for _, point := range l.samples {
				value, e := point.Runs[0].setting(key), point.Mean(m.of)
				drawn.Points = append(drawn.Points, chart.Point{X: x.places[value], Y: e.Mean, Margin: e.Margin})
				rows = append(rows, []any{value, l.Name, e.N, e.Mean, e.Margin})
			}
			series = append(series, drawn)
		}
		limit, limitRows := optimumLine(x, m, runs)
		f := s.add(m.name+suffix, m.noun()+" against "+x.label.Noun, held, x.chart(m, append(series, limit...)), append(rows, limitRows...))
		if i < mainMetrics {
			p.Main = append(p.Main, f)
		} else {
			p.More = append(p.More, f)
		}
	}
	return p
}

// line is a series yet without points, and its runs at each value of the swept key.
type line struct {
	chart.Series
	samples []*compare.Sample[*run]
}

// policyLines makes a line for each policy. Where the key is a parameter, one line passes
// through the policies that differ only in it, and has the style of the one with its default.
func (s *study) policyLines(x scale, runs []*run) (lines []line) {
	family := func(r *run) string {
		if isParameter(x.key) {
			return withoutParameter(r, x.key)
		}
		return r.Policy.Name
	}
	var familyStyles map[string]chart.Style
	if isParameter(x.key) {
		familyStyles = s.styles(distinct(runs, family))
	}
	for _, group := range compare.Group(runs, "", func(r *run) compare.Place {
		return compare.Place{Scenario: family(r), Policy: r.setting(x.key), Seed: r.Seed}
	}) {
		slices.SortStableFunc(group.Samples, func(a, b *compare.Sample[*run]) int { return cmp.Compare(x.places[a.Policy], x.places[b.Policy]) })
		first := group.Samples[0].Runs[0]
		style, isFamily := familyStyles[family(first)]
		if !isFamily || len(familyStyles) > maxLines && first.Policy.muted {
			style = first.Policy.lineStyle()
		}
		lines = append(lines, line{chart.Series{Name: family(first), Style: style}, group.Samples})
	}
	slices.SortStableFunc(lines, func(a, b line) int { return legendOrder(a.samples[0].Runs[0].Policy, b.samples[0].Runs[0].Policy) })
	return lines
}

// withoutParameter names a run's policy as if the key had its default.
func withoutParameter(r *run, key string) string {
	owner, parameter, _ := strings.Cut(strings.TrimPrefix(key, "cache."), ".")
	names := map[string]string{"strategy": r.Strategy, "replacement": r.Replacement}
	names[owner] = strings.Join(slices.DeleteFunc(strings.Split(names[owner], ","),
		func(part string) bool { return strings.HasPrefix(part, parameter+"=") }), ",")
	return names["strategy"] + "/" + names["replacement"]
}
