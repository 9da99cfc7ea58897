package experiment

import (
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/label"
)

func TestEverySweptKeyHasALabelForFigures(t *testing.T) {
	check := func(name, kind string) {
		noun := label.Of(name, kind).Noun
		if strings.HasPrefix(noun, "parameter ") || strings.HasPrefix(noun, "setting ") || strings.ContainsAny(noun, "._") {
			t.Errorf("%s %s is shown as %q; add it to internal/label", name, kind, noun)
		}
	}
	for _, k := range keys {
		if k.scope == ofExperiment {
			continue
		}
		check(k.Name, "")
		for _, kind := range k.listKinds() {
			for _, p := range kind.Params {
				check(k.Name+"."+p.Name, kind.Name)
			}
		}
	}
	check("cache.nodes.r1", "")
	for field := range policyFields {
		check("cache.nodes.r1."+field, "")
	}
}
