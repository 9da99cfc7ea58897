package experiment

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/results"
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

// WithDefaultsOf returns the experiment as it applies in a result folder. Where an
// earlier version made runs, the defaults that it saved stand for the current ones, so
// that a policy's old runs and its new ones have one name.
func (e *Experiment) WithDefaultsOf(ctx context.Context, folder string) (*Experiment, error) {
	saved, _ := os.ReadFile(filepath.Join(folder, results.ExperimentFile)) // opening the folder reports what is wrong with it
	if !slices.ContainsFunc(earlierDefaults, func(old *regexp.Regexp) bool { return old.Match(saved) }) {
		return e, nil
	}
	if runs, _ := results.Read(folder); !slices.ContainsFunc(runs, func(r *results.Run) bool { return r.Bounds == nil }) {
		return e, nil
	}
	return e.withCurrentDefaults(ctx)
}

// withCurrentDefaults returns the experiment without the parameters that have an earlier
// version's default, which that version saved, or e itself if none has.
func (e *Experiment) withCurrentDefaults(ctx context.Context) (*Experiment, error) {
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
