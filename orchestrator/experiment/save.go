package experiment

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Save returns the experiment as a file with every default filled in, and the
// files that it names. It expects those in a folder "inputs" beside it. Of
// traces, which may be huge, that gets only a list in the form of sha256sum.
func (e *Experiment) Save() (file []byte, inputs map[string][]byte, err error) {
	inputs = map[string][]byte{}
	for _, r := range e.Runs {
		if path := r.Topology.Path(); path != "" && inputs[filepath.Base(path)] == nil {
			if inputs[filepath.Base(path)], err = os.ReadFile(path); err != nil {
				return nil, nil, err
			}
		}
	}
	if list := e.traceList(); list != "" {
		inputs[traceListFile] = []byte(list)
	}
	if list := e.controllerList(); list != "" {
		inputs["controllers.sha256"] = []byte(list)
	}
	for _, file := range e.scripts {
		inputs[filepath.Base(file.Path)] = []byte(file.Text)
	}
	root := &yaml.Node{Kind: yaml.MappingNode}
	for i := range keys {
		k := &keys[i]
		if !e.sweeps(k) && !e.leftToTrace(k.Name) {
			insert(root, strings.Split(k.Name, "."), toCopies(k, e.saved(k, e.Runs[0])))
		}
	}
	for j, a := range e.draft {
		if a.swept {
			insert(root, []string{"sweep", a.name}, toCopies(a.key, e.sweptValues(j)))
		}
	}
	var b bytes.Buffer
	encoder := yaml.NewEncoder(&b)
	encoder.SetIndent(2)
	if err := encoder.Encode(root); err != nil {
		return nil, nil, err
	}
	return b.Bytes(), inputs, nil
}

const traceListFile = "traces.sha256"

func (e *Experiment) traceList() string {
	var lines []string
	for _, r := range e.Runs {
		if t := r.Workload.Trace; t != nil {
			lines = append(lines, t.SHA256+"  "+absolute(t.Path)+"\n")
		}
	}
	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), "")
}

func (e *Experiment) sweeps(k *key) bool {
	return slices.ContainsFunc(e.draft, func(a assignment) bool { return a.name == k.Name && a.swept })
}

// saved returns a key's value in a run, with paths that lead to the copies.
func (e *Experiment) saved(k *key, r *Run) *yaml.Node {
	s := *e.draft.unrefined(k, r)
	if k.Name == "cache.replacement" && !e.sweeps(k) && !slices.ContainsFunc(e.Runs, (*Run).bringsEviction) {
		s.Cache.Replacement, _ = s.Cache.Evictor()
	}
	s.Topology = s.Topology.WithPath(path.Join("inputs", filepath.Base(s.Topology.Path())))
	return encode(k.write(&s))
}

// bringsEviction reports whether any of the run's strategies has a rule of its own.
func (r *Run) bringsEviction() bool {
	return r.Cache.Strategy.Eviction() != "" ||
		slices.ContainsFunc(r.Cache.Nodes, func(o NodeOverride) bool { return o.Strategy != nil && o.Strategy.Eviction() != "" })
}

func (e *Experiment) sweptValues(j int) *yaml.Node {
	a := &e.draft[j]
	list := &yaml.Node{Kind: yaml.SequenceNode}
	for pick, v := range a.values {
		r := e.Runs[slices.IndexFunc(e.Runs, func(r *Run) bool { return r.picks[j] == pick })]
		switch {
		case a.part == "":
			list.Content = append(list.Content, e.saved(a.key, r))
		case v.isMapping():
			list.Content = append(list.Content, v.node)
		default:
			list.Content = append(list.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: v.node.Value})
		}
	}
	return list
}

// insert adds a value to a mapping, within the sections that lead to it.
func insert(mapping *yaml.Node, names []string, v *yaml.Node) {
	if len(names) == 1 {
		mapping.Content = append(mapping.Content, literal(names[0]), v)
		return
	}
	if n := len(mapping.Content); n == 0 || mapping.Content[n-2].Value != names[0] {
		insert(mapping, names[:1], &yaml.Node{Kind: yaml.MappingNode})
	}
	insert(mapping.Content[len(mapping.Content)-1], names[1:], v)
}
