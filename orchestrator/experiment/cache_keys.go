package experiment

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/allocation"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
)

var policyFields = record[Policy]{
	"size":        scalar(optional(cacheSize), func(p *Policy) **Size { return &p.Size }),
	"strategy":    withControllerFolder(policyField("strategies", strategy.Parse, node.Script.Strategy, func(p *Policy) **strategy.Choice { return &p.Strategy })),
	"replacement": policyField("replacements", store.ParseReplacement, node.Script.Replacement, func(p *Policy) **store.Replacement { return &p.Replacement }),
}

// replacementField is unset by the word auto.
var replacementField = field[Policy]{
	form:  form.Either(policyFields["replacement"].form, form.Words("auto")),
	kinds: families["replacements"],
	read: func(p *Policy, v value) error {
		if v.node.Value == "auto" {
			return nil
		}
		return policyFields["replacement"].read(p, v)
	},
	write: func(p *Policy) any { return cmp.Or(policyFields["replacement"].write(p), "auto") },
	label: func(p *Policy) string {
		if p.Replacement == nil {
			return "auto"
		}
		return p.Replacement.String()
	},
}

var allocationField = field[Settings]{
	form:  form.Defined("allocations"),
	kinds: families["allocations"],
	read: func(s *Settings, v value) error {
		text, err := v.kindText()
		if err != nil {
			return err
		}
		rule, err := allocation.Parse(text)
		s.Cache.Allocation = rule.Full()
		return err
	},
	write: func(s *Settings) any { return s.Cache.Allocation },
}

// nodeForm is that of one router's mapping, or its bare size.
var nodeForm = form.Either(policyFields.form(), cacheSize.form)

var eachNodeField = field[Settings]{
	form: form.ByName(nodeForm),
	read: func(s *Settings, v value) error {
		entries, err := v.entries()
		for _, e := range entries {
			if err := s.overrideNode(e.name, e.value); err != nil {
				return err
			}
		}
		return err
	},
	write: func(s *Settings) any {
		nodes := map[string]any{}
		for _, o := range s.Cache.Nodes {
			nodes[o.Node] = policyFields.write(&o.Policy)
		}
		return nodes
	},
}

// overrideNode reads one router's mapping, or its bare size.
func (s *Settings) overrideNode(node string, v value) error {
	key := "cache.nodes." + node
	switch {
	case !v.isMapping():
		return policyFields.read(s.nodePolicy(node, v), key, entry{"size", v, v})
	case len(v.node.Content) == 0:
		return nil
	}
	return policyFields.readAll(s.nodePolicy(node, v), key, v)
}

// refineNode reads a key below cache.nodes: NODE, or NODE.size and the like.
func (s *Settings) refineNode(part string, v value) error {
	for name := range policyFields {
		if node, ok := strings.CutSuffix(part, "."+name); ok {
			return policyFields.read(s.nodePolicy(node, v), "cache.nodes."+node, entry{name, v, v})
		}
	}
	return s.overrideNode(part, v)
}

func (s *Settings) nodePolicy(node string, v value) *Policy {
	i := slices.IndexFunc(s.Cache.Nodes, func(o NodeOverride) bool { return o.Node == node })
	if i < 0 {
		i, s.Cache.Nodes = len(s.Cache.Nodes), append(s.Cache.Nodes, NodeOverride{Node: node, place: v.place()})
	}
	return &s.Cache.Nodes[i].Policy
}
