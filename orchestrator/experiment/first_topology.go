package experiment

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/topo"
)

// WithTopologiesOf returns the experiment with its topology files read as a result
// folder has read them. That differs only where the first release made the folder,
// and took a file for another network than it is now taken for.
func (e *Experiment) WithTopologiesOf(ctx context.Context, folder string) (*Experiment, error) {
	var saved draft
	if err := saved.addFile(filepath.Join(folder, results.ExperimentFile)); err != nil {
		return nil, err
	}
	old := saved.firstReleaseFiles()
	d, changed := slices.Clone(e.draft), false
	for i, a := range d {
		if a.name != "topology" || len(old) == 0 || d.has("topology.format") {
			continue
		}
		d[i].values = slices.Clone(a.values)
		for j, v := range a.values {
			text, _ := v.kindText() // e has been checked
			if s, err := topo.ParseSource(text, v.dir); err == nil && slices.Contains(old, filepath.Base(s.Path())) {
				if s, differs := s.AsFirstRelease(); differs {
					node := literal(s.Full())
					node.Line, changed = v.node.Line, true
					d[i].values[j].node, d[i].values[j].dir = node, ""
				}
			}
		}
	}
	if !changed {
		return e, nil
	}
	return d.load(ctx)
}

func (d draft) has(name string) bool {
	return slices.ContainsFunc(d, func(a assignment) bool { return a.name == name })
}

// firstReleaseFiles names the topology files that a saved experiment reads as the first
// release did. That release saved no format, and extending its folder saves first-release.
func (d draft) firstReleaseFiles() (names []string) {
	for _, a := range d {
		if a.name != "topology" {
			continue
		}
		for _, v := range a.values {
			s, _ := spec.Parse(v.node.Value) // loading it reports what is wrong
			args := map[string]string{}
			for _, arg := range s.Args {
				args[arg.Key] = arg.Value
			}
			if s.Kind == "file" && (args["format"] == "" || args["format"] == "first-release") {
				names = append(names, filepath.Base(args["path"]))
			}
		}
	}
	return names
}
