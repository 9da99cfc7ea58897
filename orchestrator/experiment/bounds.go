package experiment

import (
	"context"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"
)

// fixedBound matches a policy up to a bound that has the default of the versions before auto.
var fixedBound = []*regexp.Regexp{
	regexp.MustCompile(`\b((?:breadcrumbs|catt|cls|dcm|intra-as|mpc|tlcc|wave),(?:[^/]*,)?entries=)10000\b`),
	regexp.MustCompile(`\b((?:bidcache|lclcs|magic|mfup|pgbcs),(?:[^/]*,)?entries=)100000\b`),
	regexp.MustCompile(`\b((?:bias|perfect-lfu),(?:[^/]*,)?history=)1000000\b`),
}

// WithAutoBounds returns the experiment with auto for each bound that has an earlier
// version's default, or e itself if none has. Those versions saved their defaults.
func (e *Experiment) WithAutoBounds(ctx context.Context) (*Experiment, error) {
	changed := false
	var rewrite func(n *yaml.Node) *yaml.Node
	rewrite = func(n *yaml.Node) *yaml.Node {
		c := *n
		for _, bound := range fixedBound {
			c.Value = bound.ReplaceAllString(c.Value, "${1}auto")
		}
		changed, c.Content = changed || c.Value != n.Value, nil
		for _, child := range n.Content {
			c.Content = append(c.Content, rewrite(child))
		}
		return &c
	}
	d := slices.Clone(e.draft)
	for i := range d {
		d[i].values = slices.Clone(d[i].values)
		for j, v := range d[i].values {
			d[i].values[j].node = rewrite(v.node)
		}
	}
	if !changed {
		return e, nil
	}
	return d.load(ctx)
}
