package results

import (
	"maps"
	"slices"
	"strings"
)

// customPrefix starts the metric of a counter that a user's policy keeps.
const customPrefix = "custom_"

// addCustom adds up the routers' counters of their policies' own.
func (o *Observation) addCustom(m Metrics) {
	for i := range o.Nodes {
		if r := o.Nodes[i].Router; r != nil {
			for name, count := range r.Custom {
				m[customPrefix+name] += count
			}
		}
	}
}

// CustomMetrics returns the names of the metrics that users' policies gave any of the runs.
func CustomMetrics(runs []*Run) []string {
	names := map[string]bool{}
	for _, r := range runs {
		for name := range r.Metrics {
			if strings.HasPrefix(name, customPrefix) {
				names[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// customColumns returns the counters' columns of nodes.csv.
func (o *Observation) customColumns() (columns []column[Node]) {
	sums := Metrics{}
	o.addCustom(sums)
	for _, name := range slices.Sorted(maps.Keys(sums)) {
		columns = append(columns, column[Node]{name, func(n Node) any {
			if n.Router == nil {
				return nil
			}
			return n.Router.Custom[strings.TrimPrefix(name, customPrefix)]
		}})
	}
	return columns
}
