package experiment

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
)

// value is a piece of YAML that a key was given, and where it came from.
type value struct {
	node *yaml.Node
	file string // the experiment file, or ""
	flag string // otherwise the flag, or "" for a default
	dir  string // what paths in it are relative to
}

func literal(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
}

// child returns a part of v.
func (v value) child(n *yaml.Node) value {
	v.node = n
	return v
}

func (v value) isMapping() bool { return v.node.Kind == yaml.MappingNode }

func (v value) isList() bool { return v.node.Kind == yaml.SequenceNode }

func (v value) isEmpty() bool { return v.node.Kind == yaml.ScalarNode && v.node.ShortTag() == "!!null" }

func (v value) text() (string, error) {
	switch {
	case v.isMapping():
		return "", errors.New("takes a single value, not a mapping")
	case v.isList():
		return "", errors.New("takes a single value; to try several, put the list under sweep, or repeat the flag")
	case v.isEmpty() || strings.TrimSpace(v.node.Value) == "":
		return "", errors.New("has no value")
	}
	return strings.TrimSpace(v.node.Value), nil
}

func (v value) items() []value {
	items := make([]value, len(v.node.Content))
	for i, n := range v.node.Content {
		items[i] = v.child(n)
	}
	return items
}

// names reads a list of nodes.
func (v value) names() ([]string, error) {
	if !v.isList() || len(v.node.Content) == 0 {
		return nil, errors.New("takes a list of nodes, such as [r1, r2]")
	}
	var names []string
	for _, item := range v.items() {
		if item.node.Kind != yaml.ScalarNode {
			return nil, errors.New("takes a list of nodes' names")
		}
		names = append(names, item.node.Value)
	}
	return names, nil
}

// entry is one key of a mapping and its value.
type entry struct {
	name string
	key  value // for its place
	value
}

func (v value) entries() ([]entry, error) {
	if v.isEmpty() {
		return nil, nil
	}
	if !v.isMapping() {
		return nil, errors.New("takes a mapping of keys to values")
	}
	var entries []entry
	seen := map[string]bool{}
	items := v.items()
	for i := 0; i < len(items); i += 2 {
		name := items[i].node.Value
		switch {
		case name == "":
			return nil, items[i].blame("", errors.New("a key has no name"))
		case seen[name]:
			return nil, items[i].blame(name, errors.New("is given twice"))
		case i > 0 && items[i+1].isEmpty():
			if err := checkComma(items[i-1], items[i]); err != nil {
				return nil, err
			}
		}
		seen[name] = true
		entries = append(entries, entry{name, items[i], items[i+1]})
	}
	return entries, nil
}

var strayParameter = regexp.MustCompile(`^\w+=`)

// checkComma catches [prob,p=0.3] and {strategy: prob,p=0.3}, which YAML splits in two.
func checkComma(before, after value) error {
	if !strayParameter.MatchString(after.node.Value) {
		return nil
	}
	return fmt.Errorf(`a comma ends a value in [...] or {...}; write "%s,%s" in quotes`, before.node.Value, after.node.Value)
}

// kindText reads "kind,key=value" or a mapping with a kind, as the former.
func (v value) kindText() (string, error) {
	if !v.isMapping() {
		return v.text()
	}
	entries, err := v.entries()
	if err != nil {
		return "", err
	}
	var s spec.Spec
	for _, e := range entries {
		text, err := e.text()
		switch {
		case err != nil:
			return "", fmt.Errorf("%s: %w", e.name, err)
		case e.name == "kind":
			s.Kind = text
		default:
			s = s.With(e.name, text)
		}
	}
	if s.Kind == "" {
		return "", errors.New("a mapping here needs a kind")
	}
	return s.String(), nil
}

// oneLine writes a value as YAML on a single line, and text as it is.
func oneLine(v any) string {
	switch v := v.(type) {
	case string, int, uint64, bool:
		return fmt.Sprint(v)
	case *yaml.Node:
		if v.Kind == yaml.ScalarNode {
			return v.Value
		}
	}
	n := encode(v)
	n.Style = yaml.FlowStyle
	text, _ := yaml.Marshal(n) // a node that was just encoded always marshals
	return strings.Join(strings.Fields(string(text)), " ")
}

// encode turns the plain data that keys return into YAML.
func encode(v any) *yaml.Node {
	n := new(yaml.Node)
	if err := n.Encode(v); err != nil {
		panic(err)
	}
	return n
}
