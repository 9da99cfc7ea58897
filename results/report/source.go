package report

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/results"
)

// laterKeys holds the keys that older folders lack, with the value that their runs had in
// effect. Without an entry, a new key would keep such folders apart from new ones.
var laterKeys = map[string]string{
	"forwarding": "best-route", "rank_by": "hit_ratio", "workers": "per-node", "workload.sample": "100%", "workload.warmup_limit": "10000000", "workload.warmup_on": "auto",
	"workload.consumer_skew": "0", "workload.regions": "1", "workload.regional_share": "50%", "workload.object_size": "fixed",
	"workload.lifetime": "unlimited", "workload.fade": "exponential", "workload.freshness": "unlimited",
}

// source is a result folder.
type source struct {
	path       string
	Name       string // tells it from the others in the report
	Experiment string // the text of the file
	keys       map[string]string
	sweep      map[string][]any
	repeat     int
	planned    int // the runs that the experiment calls for
	runs       []*results.Run
}

func readSources(paths []string) (sources []*source, err error) {
	if len(paths) == 0 {
		return nil, errors.New("name a result folder")
	}
	for i, path := range paths {
		if slices.ContainsFunc(paths[:i], func(earlier string) bool { return disk.Same(earlier, path) }) {
			return nil, fmt.Errorf("%s is named twice", path)
		}
		s, err := readSource(path)
		if err != nil {
			return nil, err
		}
		sources = append(sources, s)
	}
	if !slices.ContainsFunc(sources, func(s *source) bool { return len(s.runs) > 0 }) {
		return nil, fmt.Errorf("%s has no finished run yet; continue it with run --resume", paths[0])
	}
	return sources, nil
}

// firstTopologyFile matches a topology file as the first release saved it, without laterFileParameters.
var firstTopologyFile = regexp.MustCompile(`^file,.*,bandwidth=\w+$`)

const laterFileParameters = ",format=auto,columns=auto,cells=auto,radius=any"

func readSource(path string) (*source, error) {
	file := filepath.Join(path, results.ExperimentFile)
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, fmt.Errorf("%s is not a result folder: %w", path, err)
	}
	var all map[string]any
	size := struct {
		Repeat int
		Sweep  map[string][]any
	}{Repeat: 1}
	if err := errors.Join(yaml.Unmarshal(text, &all), yaml.Unmarshal(text, &size)); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", file, err)
	}
	s := &source{path: path, Name: filepath.Clean(path), Experiment: string(text), keys: maps.Clone(laterKeys)}
	s.sweep, s.repeat, s.planned = size.Sweep, max(size.Repeat, 1), size.Repeat
	for _, values := range size.Sweep {
		s.planned *= len(values)
	}
	delete(all, "sweep")
	flatten(s.keys, "", all)
	if topology := s.keys["topology"]; firstTopologyFile.MatchString(topology) {
		s.keys["topology"] += laterFileParameters
	}
	// A trace goes by its file's name, as in a sweep. Its digest is among the inputs.
	if trace, ok := s.keys["workload.trace.path"]; ok {
		s.keys["workload.trace"] = filepath.Base(trace)
		delete(s.keys, "workload.trace.path")
		delete(s.keys, "workload.trace.sha256")
	}
	s.runs, err = results.Read(path)
	return s, err
}

// flatten gives each value of nested mappings its dotted key.
func flatten(keys map[string]string, prefix string, mapping map[string]any) {
	for key, value := range mapping {
		if inner, ok := value.(map[string]any); ok {
			flatten(keys, prefix+key+".", inner)
		} else {
			keys[prefix+key] = fmt.Sprint(value)
		}
	}
}

// inputs returns the SHA-256 of each file that the experiment names, by its name.
func (s *source) inputs() map[string]string {
	digests := map[string]string{}
	entries, _ := os.ReadDir(filepath.Join(s.path, "inputs")) // most folders have none
	for _, e := range entries {
		switch text, err := os.ReadFile(filepath.Join(s.path, "inputs", e.Name())); {
		case err != nil:
			digests[e.Name()] = err.Error() // which equals no other folder's
		case e.Name() == "traces.sha256" || e.Name() == "controllers.sha256":
			for line := range strings.Lines(string(text)) {
				digest, path, _ := strings.Cut(line, "  ")
				digests[filepath.Base(strings.TrimSuffix(path, "\n"))] = digest
			}
		default:
			digests[e.Name()] = fmt.Sprintf("%x", sha256.Sum256(text))
		}
	}
	return digests
}

// baseline returns the policy that the folder's runs were compared with. A sweep that
// was killed has no comparison.csv; its experiment then says, as far as it can.
func (s *source) baseline() string {
	if t, err := readTable(filepath.Join(s.path, comparisonFile), "baseline"); err == nil && len(t.rows) > 0 {
		return t.text(0, "baseline")
	}
	for _, want := range []string{s.keys["baseline"], "lce"} {
		for _, r := range s.runs {
			if want == policyOf(r) || want == r.Strategy || want == r.Replacement {
				return policyOf(r)
			}
		}
	}
	return policyOf(s.runs[0])
}
