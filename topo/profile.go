package topo

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/topo/internal/netlist"
)

// Profile returns the Summary and, a line each, the routers' degree and
// diameter and the range of the links' values. Its time is linear in the size
// of the network: where the diameter would take longer, it gives bounds.
func (g *Graph) Profile() string {
	lines := []string{g.Summary()}
	add := func(name, text string) {
		if text != "" {
			lines = append(lines, fmt.Sprintf("%-10s %s", name, text))
		}
	}
	if backbone, _ := g.subgraph(g.isRouter); len(backbone.Nodes) > 0 {
		mean := 2 * float64(len(backbone.Links)) / float64(len(backbone.Nodes))
		add("degree", fmt.Sprintf("%s, mean %.2f, among routers", describeRange(backbone.routerDegrees(), strconv.Itoa), mean))
		add("diameter", describeDiameter(backbone.Ports(), len(backbone.Links)))
	}
	add("delay", describeDelays(linkValues(g.Links, func(l Link) *time.Duration { return l.Delay })))
	add("jitter", describeUnlessZero(linkValues(g.Links, func(l Link) *time.Duration { return l.Jitter }), netlist.FormatDuration))
	add("bandwidth", g.describeBandwidths())
	add("loss", describeUnlessZero(linkValues(g.Links, func(l Link) *float64 { return l.Loss }), spec.FormatPercent))
	add("weight", describeUnlessZero(linkValues(g.Links, func(l Link) *float64 { return l.Weight }), netlist.FormatNumber))
	return strings.Join(lines, "\n")
}

func describeDiameter(ports [][]Port, links int) string {
	const steps = 20_000_000 // nodes and links to visit
	if _, sizes := components(ports); len(sizes) > 1 {
		return fmt.Sprintf("none: the routers form %d parts", len(sizes))
	}
	low, high := diameter(ports, max(4, steps/(len(ports)+links)))
	if low < high {
		return fmt.Sprintf("between %d and %d hops, among routers", low, high)
	}
	return words.Count(low, "hop") + ", among routers"
}

func describeDelays(delays []time.Duration) string {
	if len(delays) == 0 {
		return ""
	}
	rounded := func(d time.Duration) string { return netlist.FormatDuration(d.Round(time.Microsecond)) }
	if slices.Min(delays) == slices.Max(delays) {
		return rounded(delays[0])
	}
	var sum float64
	for _, d := range delays {
		sum += float64(d)
	}
	return describeRange(delays, rounded) + ", mean " + rounded(time.Duration(sum/float64(len(delays))))
}

func (g *Graph) describeBandwidths() string {
	switch limits := g.bandwidthLimits(); len(limits) {
	case 0:
		return "unlimited"
	case len(g.Links):
		return describeRange(limits, spec.FormatBandwidth)
	default:
		return describeRange(limits, spec.FormatBandwidth) + " on " + words.Count(len(limits), "link") + ", unlimited on the rest"
	}
}

func (g *Graph) bandwidthLimits() []float64 {
	return slices.DeleteFunc(linkValues(g.Links, func(l Link) *float64 { return l.Bandwidth }), func(bits float64) bool { return bits == 0 })
}

func describeUnlessZero[V float64 | time.Duration](values []V, format func(V) string) string {
	if values = slices.DeleteFunc(values, func(v V) bool { return v == 0 }); len(values) == 0 {
		return ""
	}
	return describeRange(values, format) + " on " + words.Count(len(values), "link")
}

func describeRange[V cmp.Ordered](values []V, format func(V) string) string {
	low, high := format(slices.Min(values)), format(slices.Max(values))
	if low == high {
		return low
	}
	return low + " to " + high
}

// linkValues lists one value of each link that has it.
func linkValues[V any](links []Link, value func(Link) *V) (values []V) {
	for _, l := range links {
		if v := value(l); v != nil {
			values = append(values, *v)
		}
	}
	return values
}
