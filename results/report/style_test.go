package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/results/report/internal/chart"
)

func stylesIn(t *testing.T, baseline string, policies ...string) map[string]chart.Style {
	t.Helper()
	var trials []trial
	for i, name := range policies {
		trial := seeds(name, float64(i)/100)[0]
		trial.Strategy, trial.Replacement, _ = strings.Cut(name, "/")
		trials = append(trials, trial)
	}
	styles := map[string]chart.Style{}
	for name, p := range studyOf(t, folder(t, "baseline: "+baseline, trials)).policies {
		styles[name] = p.Style
	}
	return styles
}

func TestAPolicyKeepsItsStyleInAnyCompany(t *testing.T) {
	policies := strings.Fields(`lce/lru lcd/lru app/lru betweenness/lru edge/lru hash/lru wave/lru dcm/least-loss lce/lfu lcd/lfu lce/mine
		prob,p=0.1/lru prob,p=0.3/lru mine/lru mine,p=2/lru`)
	together := stylesIn(t, "lce", policies...)
	for _, name := range policies {
		equal(t, name+" as its own baseline", stylesIn(t, name, name)[name], together[name])
	}
	equal(t, "the colours that papers have", []string{together["lce/lru"].Hex(), together["lcd/lru"].Hex(), together["edge/lru"].Hex()},
		[]string{"#4d4d4d", "#0072b2", "#e69f00"})
}

func TestPoliciesOfOneSweepHaveTheirOwnMarkers(t *testing.T) {
	sweeps := map[string][]string{
		"%s":            slices.Clone(styledStrategies),
		"lcd/%s":        styledReplacements,
		"prob,p=%s/lru": strings.Fields("0.01 0.02 0.05 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1"),
		"mine,k=%s/2q":  strings.Fields("1 2 3 4 5 8 10 20 50 100 1000"),
	}
	for i, name := range styledStrategies {
		if !strings.Contains(name, "/") {
			sweeps["%s"][i] += "/lru"
		}
	}
	for layout, values := range sweeps {
		owners := map[int]string{}
		for _, value := range values {
			name := fmt.Sprintf(layout, value)
			style, _ := styleOf(name)
			if other, taken := owners[style.Marker]; taken {
				t.Errorf("%s has the marker of %s", name, other)
			}
			owners[style.Marker] = name
		}
	}
}

func TestPoliciesThatWouldLookAlikeInGreyAreToldApart(t *testing.T) {
	names := []string{"wave/lru"}
	for i := range 26 * 4 {
		names = append(names, fmt.Sprintf("script-%c%c/lru", 'a'+i/26, 'a'+i%26))
	}
	looks, moved := map[[2]int]bool{}, 0
	for name, style := range new(study).styles(names) {
		usual, builtIn := styleOf(name)
		if style != usual {
			moved++
		}
		if style.Colour != usual.Colour || builtIn && style != usual {
			t.Errorf("%s went from %v to %v", name, usual, style)
		}
		looks[[2]int{style.Marker, style.Dash}] = true
	}
	equal(t, "pairs of marker and dashes", len(looks), len(names))
	equal(t, "some had to move", moved > 0, true)
}

func TestOnlyLinesAreMutedInACrowd(t *testing.T) {
	var trials []trial
	for i, name := range styledStrategies[:maxLines+2] {
		trials = append(trials, seeds(name, float64(i)/100)...)
	}
	s := studyOf(t, folder(t, "", trials))
	muted := filter(s.Standings, func(p *policy) bool { return p.lineStyle() == chart.Muted })
	equal(t, "the worst but for the baseline", distinct(muted, func(p *policy) string { return p.Name }), []string{"prob", "lcd"})
	equal(t, "the colour of lcd's bar", muted[1].Style.Hex(), "#0072b2")
}
