package experiment

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/experiment/internal/form"
)

// policyChoice is a strategy or a replacement policy.
type policyChoice interface {
	choice
	Info() spec.Info
}

// policyField is kinded for a policy, which may also be a script.
func policyField[T policyChoice](family string, builtIn func(string) (T, error), scripted func(node.Script, string) (T, error), at func(*Policy) **T) field[Policy] {
	f := kinded(family, builtIn, at)
	readBuiltIn := f.read
	f.form = form.Either(f.form, form.Script(), form.Words(allKinds))
	f.read = func(p *Policy, v value) error {
		text, err := v.kindText()
		name, args, isScript := spec.CutScript(text)
		if err != nil || !isScript {
			return suggestScript(readBuiltIn(p, v), text, v.dir)
		}
		var file spec.Script
		if earlier := *at(p); earlier != nil && v.place() == "" {
			file = *(*earlier).Info().Script // with a parameter that was given by a key of its own
		} else if file, err = readScript(inFolder(v.dir, name)); err != nil {
			return err
		}
		chosen, err := scripted(node.Script(file), args)
		*at(p) = &chosen
		return err
	}
	return f
}

func inFolder(dir, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(dir, name)
}

func readScript(name string) (spec.Script, error) {
	text, err := readText(name)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no file %s; `cachenet new` writes one to start from", name)
	}
	return spec.Script{Path: name, Text: text}, err
}

// suggestScript explains an unknown kind that was meant to be a user's file.
func suggestScript(err error, text, dir string) error {
	switch name, _, _ := strings.Cut(text, ","); {
	case err == nil:
	case disk.Exists(inFolder(dir, name+spec.ScriptSuffix)):
		return fmt.Errorf("%q is not built in; for the script, write %s", name, name+spec.ScriptSuffix)
	case strings.Contains(name, "/") || path.Ext(name) == ".py":
		return fmt.Errorf("%s is neither built in nor a script, whose name ends in %s; for a program, write controller,command=%[1]s", name, spec.ScriptSuffix)
	}
	return err
}

// scripts returns the files that define a run's policies.
func (s *Settings) scripts() (files []*spec.Script) {
	policies := []Policy{s.Cache.Policy}
	for _, o := range s.Cache.Nodes {
		policies = append(policies, o.Policy)
	}
	for _, p := range policies {
		if p.Strategy != nil {
			files = append(files, p.Strategy.Info().Script)
		}
		if p.Replacement != nil {
			files = append(files, p.Replacement.Info().Script)
		}
	}
	return slices.DeleteFunc(files, func(f *spec.Script) bool { return f == nil })
}

// scriptSet holds an experiment's scripts by their names, as some file systems see them.
type scriptSet map[string]*spec.Script

// add refuses two scripts that results would show, or copy, as one.
func (set scriptSet) add(r *Run) error {
	for _, file := range r.scripts() {
		name := filepath.Base(file.Path)
		other := set[strings.ToLower(name)]
		if other != nil && (other.Text != file.Text || filepath.Base(other.Path) != name) {
			return fmt.Errorf("%s and %s would both be %q in the results; rename a file", other.Path, file.Path, name)
		}
		set[strings.ToLower(name)] = file
	}
	return nil
}

// toCopies returns the saved value of a key, with its scripts' paths leading to their copies.
func toCopies(k *key, n *yaml.Node) *yaml.Node {
	if !strings.HasPrefix(k.Name, "cache.") {
		return n
	}
	copied := *n
	if name, args, isScript := spec.CutScript(n.Value); isScript {
		copied.Value = path.Join("inputs", filepath.Base(name)) + args
	}
	copied.Content = slices.Clone(n.Content)
	for i, child := range n.Content {
		if n.Kind != yaml.MappingNode || i%2 == 1 {
			copied.Content[i] = toCopies(k, child)
		}
	}
	return &copied
}

// allKinds stands for every built-in policy but the references.
const allKinds = "all"

// expandAll puts those policies in the word's place, apart from any that the values name too.
func expandAll(name string, k *key, values []value) (expanded []value) {
	if name != "cache.strategy" && name != "cache.replacement" {
		return values
	}
	named := func(kind string) bool {
		return slices.ContainsFunc(values, func(v value) bool { return v.node.Value == kind })
	}
	for _, v := range values {
		if v.node.Value != allKinds {
			expanded = append(expanded, v)
			continue
		}
		for _, kind := range k.kinds() {
			if n := literal(kind.Name); !kind.IsReference() && !slices.ContainsFunc(kind.Names(), named) {
				n.Line = v.node.Line
				expanded = append(expanded, v.child(n))
			}
		}
	}
	return expanded
}
