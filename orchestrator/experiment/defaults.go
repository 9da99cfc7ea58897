package experiment

import (
	"context"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"
)

// earlierDefaults match the parameters whose defaults have changed, at their old values.
var earlierDefaults = []*regexp.Regexp{
	setting("breadcrumbs|catt|cls|dcm|intra-as|mpc|tlcc|wave", "entries=10000"),
	setting("bidcache|lclcs|magic|mfup|pgbcs", "entries=100000"),
	setting("bias|perfect-lfu", "history=1000000"),
	setting("dcm", "swaps=25"),
	setting("dcm", "halflife=10s"),
	setting("cphr", "stretch=1.4"),
}

// setting matches a parameter of some policies. Its groups are the text before and after it.
func setting(policies, text string) *regexp.Regexp {
	return regexp.MustCompile(`\b((?:` + policies + `)(?:,[^\s/]*)?),` + regexp.QuoteMeta(text) + `([^\w.]|$)`)
}

// HasEarlierDefaults reports whether WithCurrentDefaults would change a saved experiment.
func HasEarlierDefaults(file []byte) bool {
	return slices.ContainsFunc(earlierDefaults, func(old *regexp.Regexp) bool { return old.Match(file) })
}

// WithCurrentDefaults returns the experiment without the parameters that have an earlier
// version's default, which that version saved, or e itself if none has.
func (e *Experiment) WithCurrentDefaults(ctx context.Context) (*Experiment, error) {
	changed := false
	var rewrite func(n *yaml.Node) *yaml.Node
	rewrite = func(n *yaml.Node) *yaml.Node {
		c := *n
		for _, old := range earlierDefaults {
			c.Value = old.ReplaceAllString(c.Value, "$1$2")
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
