package report

import (
	"crypto/sha256"
	"encoding/binary"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/results/report/internal/chart"
)

// The places in these lists give the built-in policies their styles, which users' papers
// show: add to the ends only. The most used come first, to get the clearest.
var (
	// styledStrategies has lru, unless it names the strategy's own eviction rule.
	styledStrategies = strings.Fields(`lce lcd prob probcache betweenness edge random-choice hash mcd nrr optimal none
		probcache-plus wave magic/least-gain mpc catt flood breadcrumbs dcm/least-loss static utility cls modulo lced partition
		cphr cinc intra-as tlcc app bidcache hccp controller lclcs/least-lifetime mfup/least-rate pgbcs/least-rate`)
	styledReplacements = strings.Fields(`lru lfu fifo random arc belady perfect-lfu slru tinylfu s3fifo sieve 2q
		lirs clock climb 2-lru lfu-nc lru-nc bias lb`)
)

// styleOf returns the style of a "strategy/replacement", which depends on nothing else.
// Built-in policies that share their strategy or their replacement policy never share a
// marker, and those with the first five replacement policies never both marker and dashes.
func styleOf(policy string) (style chart.Style, builtIn bool) {
	strategy, replacement, _ := strings.Cut(policy, "/")
	s, r := slices.Index(styledStrategies, strategy), slices.Index(styledReplacements, replacement)
	if own := slices.Index(styledStrategies, policy); own >= 0 {
		s, r = own, 0
	}
	if s >= 0 && r >= 0 {
		const colourStride, markerStride = 3, 29 // neither has a factor in common with its number of choices
		marker := (s + markerStride*r) % chart.Markers
		return chart.Style{Colour: (s + colourStride*r) % chart.Colours, Marker: marker, Dash: (marker + r) % chart.Dashes}, true
	}
	const colours, markers = 3, 8 // left to the first built-in strategies, with which others are most often compared
	n := serial(policy)
	return chart.Style{Colour: colours + n%(chart.Colours-colours), Marker: markers + n%(chart.Markers-markers), Dash: n % chart.Dashes}, false
}

var decimal = regexp.MustCompile(`\d+(\.\d+)?`)

// serial is a hash of a name. It counts up along the values 0.08, 0.09, 0.1, 0.2 and so on
// of a number in the name, so that the variants of a policy do not meet by chance.
func serial(name string) int {
	digest := sha256.Sum256([]byte(decimal.ReplaceAllString(name, "0")))
	var steps uint32
	for _, number := range decimal.FindAllString(name, -1) {
		whole, fraction, _ := strings.Cut(number, ".")
		digits := strings.TrimLeft(whole+fraction, "0")
		steps = 11*steps + uint32(9*(len(digits)-len(fraction)))
		for i, digit := range strings.TrimRight(digits, "0") {
			steps += uint32(digit-'0') * uint32(1+22*i)
		}
	}
	return int((binary.BigEndian.Uint32(digest[:]) + steps) % (1 << 31))
}

// styles gives each policy its own style. There are more names than styles, so two may have
// the same marker and dashes. Then one gets other dashes, and the page says so.
func (s *study) styles(policies []string) map[string]chart.Style {
	var builtIn, others []string
	for _, name := range slices.Sorted(slices.Values(policies)) {
		if _, ok := styleOf(name); ok {
			builtIn = append(builtIn, name)
		} else {
			others = append(others, name)
		}
	}
	inGrey := func(style chart.Style) int { return style.Marker*chart.Dashes + style.Dash }
	styles, owners := map[string]chart.Style{}, map[int]string{}
	var displaced []string
	for _, name := range append(builtIn, others...) {
		if styles[name], _ = styleOf(name); owners[inGrey(styles[name])] == "" {
			owners[inGrey(styles[name])] = name
		} else {
			displaced = append(displaced, name)
		}
	}
	const looks = chart.Markers * chart.Dashes
	for _, name := range displaced[:min(len(displaced), looks-len(owners))] {
		style := styles[name]
		rival := owners[inGrey(style)]
		for tries := 1; owners[inGrey(style)] != ""; tries++ {
			style.Dash = (style.Dash + 1) % chart.Dashes
			if tries%chart.Dashes == 0 {
				style.Marker = (style.Marker + 1) % chart.Markers
			}
		}
		styles[name], owners[inGrey(style)] = style, name
		if len(policies) <= maxLines {
			s.leaveOut("The usual dashes of %s, which in grey print would look like %s.", name, rival)
		}
	}
	return styles
}

// paint styles the policies, and mutes all but the baseline and the best of the rest.
func (s *study) paint() {
	for name, style := range s.styles(slices.Collect(maps.Keys(s.policies))) {
		s.policies[name].Style = style
	}
	rest := filter(s.Standings, func(p *policy) bool { return !p.Baseline })
	for _, p := range rest[min(len(rest), maxLines-(len(s.Standings)-len(rest))):] {
		p.muted = true
	}
}

// lineStyle is the policy's style in a figure with a legend.
func (p *policy) lineStyle() chart.Style {
	if p.muted {
		return chart.Muted
	}
	return p.Style
}

// legendOrder puts the baseline first, and the others in order of name.
func legendOrder(a, b *policy) int {
	switch {
	case a.Baseline == b.Baseline:
		return strings.Compare(a.Name, b.Name)
	case a.Baseline:
		return -1
	}
	return 1
}
