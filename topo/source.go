package topo

import (
	"fmt"
	"maps"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/topo/internal/format"
	"github.com/cachenet/cachenet/topo/internal/generate"
)

// kind is a way to get a graph: a generator, a file or the Zoo.
type kind struct {
	load   func(v spec.Values, seed uint64) (*Graph, error)
	random bool // the seed matters
}

var kinds spec.Registry[kind]

func init() {
	for _, gen := range generate.All {
		kinds.Add(gen.Info, kind{random: gen.Random, load: func(v spec.Values, seed uint64) (*Graph, error) {
			list, err := gen.Build(v, seed)
			if err != nil {
				return nil, err
			}
			return fromNetlist(list), nil
		}})
	}
}

// Kinds describes the generators and the kinds "file" and "zoo".
func Kinds() []spec.Info { return kinds.List() }

// Source is a checked topology argument. Make one with ParseSource.
type Source struct{ choice spec.Choice[kind] }

// ParseSource reads "kind,key=value,..." or the path of a file, relative to
// dir. Text that could be either is a kind. A file must exist, but only Load
// reads or downloads anything.
func ParseSource(text, dir string) (Source, error) {
	if strings.TrimSpace(text) == "" {
		return Source{}, fmt.Errorf("no topology given; %s", sourceHint)
	}
	choice, err := kinds.Resolve(text)
	if err == nil {
		return Source{choice}.locate(dir)
	}
	head, _, _ := strings.Cut(text, ",")
	switch exists := disk.Exists(relativeTo(dir, text)); {
	case !exists && kinds.Has(strings.TrimSpace(head)):
		return Source{}, err
	case !exists && !looksLikePath(text) && zooHint(head) != "":
		return Source{}, fmt.Errorf("no file or kind %q; %s", head, zooHint(head))
	case !exists && !looksLikePath(text):
		return Source{}, fmt.Errorf("no such file or kind: %w", err)
	}
	file := spec.Spec{Kind: fileKind}.With(pathParam, text)
	if choice, err = kinds.Resolve(file.String()); err != nil {
		return Source{}, err
	}
	return Source{choice}.locate(dir)
}

const sourceHint = "write a kind such as tree,depth=4, or the path of a file"

// looksLikePath guesses what the user meant, only to choose an error message.
func looksLikePath(text string) bool {
	beforeValues, _, _ := strings.Cut(text, "=")
	return strings.ContainsAny(beforeValues, "./")
}

func relativeTo(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// locate resolves the source's file or folder, if it names one, against dir.
func (s Source) locate(dir string) (Source, error) {
	switch v := s.choice.Values; {
	case s.is(zooKind) && v.Text(folderParam) != "":
		return s.with(folderParam, relativeTo(dir, v.Text(folderParam))), nil
	case s.is(fileKind):
		path := relativeTo(dir, s.Path())
		if err := checkFile(path); err != nil {
			return Source{}, err
		}
		return s.WithPath(path), nil
	}
	return s, nil
}

// String returns the short form that results show: the kind with the
// parameters that differ from their defaults, or just a file's base name. It
// does not depend on the folder that a file is in.
func (s Source) String() string {
	switch {
	case s.is(zooKind):
		return s.with(folderParam, "").choice.String()
	case s.is(fileKind) && optionsOf(s.choice.Values).Format == format.FirstRelease:
		return s.with(formatParam, format.Auto).String() // as that release's runs have it
	case s.is(fileKind) && optionsOf(s.choice.Values) != defaultOptions:
		return s.WithPath(filepath.Base(s.Path())).choice.String()
	case s.is(fileKind):
		return filepath.Base(s.Path())
	}
	return s.choice.String()
}

// Full returns the kind with every parameter, as ParseSource reads it.
func (s Source) Full() string { return s.choice.Full() }

// Path returns the file that Load reads, or "" for a generator. A Zoo network's
// file may not be there until Load has downloaded it.
func (s Source) Path() string {
	switch {
	case s.is(zooKind):
		return zooFile(s.choice.Values).Path
	case s.is(fileKind):
		return s.choice.Values.Text(pathParam)
	}
	return ""
}

// WithPath returns the same source with its file at another path, which is not
// checked. A Zoo network's file must keep its base name: the source takes just
// the folder, so that it still holds in a sweep over names. A generator is
// returned as it is.
func (s Source) WithPath(path string) Source {
	switch {
	case s.is(zooKind):
		return s.with(folderParam, filepath.Dir(path))
	case s.is(fileKind):
		return s.with(pathParam, path)
	}
	return s
}

func (s Source) is(kind string) bool { return s.choice.Info.Name == kind }

func (s Source) with(param, value string) Source {
	s.choice.Values = maps.Clone(s.choice.Values)
	s.choice.Values[param] = value
	return s
}

// Random reports whether the graph depends on the seed.
func (s Source) Random() bool { return s.choice.Impl.random }

// Load builds or reads the graph. It may lack hosts until WithHosts adds them.
func (s Source) Load(seed uint64) (*Graph, error) {
	return s.choice.Impl.load(s.choice.Values, seed)
}
