package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/results"
)

// study reads the result folders. It keeps its first error, and then gives nothing.
type study struct {
	root    string
	folders map[string][]*results.Run
	read    []*results.Run // those of all folders
	err     error
}

// series is a figure for each seed.
type series struct {
	experiment string
	values     []float64
	runs       []*results.Run // that it comes from
}

// selection is the runs of one policy at one point of a sweep, in order of seed.
type selection struct {
	*study
	experiment string
	runs       []*results.Run
}

// folder returns an experiment's runs, which must have one number of seeds throughout.
func (s *study) folder(experiment string) []*results.Run {
	if runs, ok := s.folders[experiment]; ok {
		return runs
	}
	runs, err := results.Read(filepath.Join(s.root, experiment))
	s.err = cmp.Or(s.err, err)
	bySeed := map[uint64]int{}
	for _, r := range runs {
		bySeed[r.Seed]++
	}
	for seed, n := range bySeed {
		if n != bySeed[1] {
			s.err = cmp.Or(s.err, fmt.Errorf("%s is unfinished: it has %d runs of seed 1, and %d of seed %d", experiment, bySeed[1], n, seed))
		}
	}
	s.folders[experiment], s.read = runs, append(s.read, runs...)
	return runs
}

// point selects a strategy's runs at one point of a sweep.
type point func(strategy string) selection

// at returns the point that has the given key=value settings.
func (s *study) at(experiment string, settings ...string) point {
	all := s.folder(experiment)
	return func(strategy string) selection {
		runs := slices.DeleteFunc(slices.Clone(all), func(r *results.Run) bool {
			return r.Strategy != strategy || slices.ContainsFunc(settings, func(setting string) bool {
				key, value, _ := strings.Cut(setting, "=")
				return !slices.Contains(r.Swept, results.Setting{Key: key, Value: value})
			})
		})
		for i, r := range runs {
			if r.Seed != uint64(i+1) {
				runs = nil
			}
		}
		if len(runs) < 2 {
			s.err = cmp.Or(s.err, fmt.Errorf("%s lacks one run a seed of %s with %v", experiment, strategy, settings))
		}
		return selection{s, experiment, runs}
	}
}

func (s selection) each(value func(*results.Run) float64) series {
	out := series{experiment: s.experiment, runs: s.runs}
	for _, r := range s.runs {
		out.values = append(out.values, value(r))
	}
	return out
}

func (s selection) metric(name string) series {
	return s.each(func(r *results.Run) float64 {
		value, ok := r.Metrics[name]
		if !ok {
			s.err = cmp.Or(s.err, fmt.Errorf("run %d of %s lacks %s", r.Number, s.experiment, name))
		}
		return value
	})
}

// spared is the share of requests that did not reach a server.
func (s selection) spared() series {
	load := s.metric("origin_load")
	for i, v := range load.values {
		load.values[i] = 1 - v
	}
	return load
}

// sum adds up some columns over some rows of each run's table.
func (s selection) sum(file string, from, to int, columns ...string) series {
	return s.each(func(r *results.Run) (sum float64) {
		text, err := os.ReadFile(filepath.Join(s.root, s.experiment, fmt.Sprintf("%04d", r.Number), file))
		s.err = cmp.Or(s.err, err)
		rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
		for _, name := range columns {
			if err != nil || len(rows) <= to || !slices.Contains(rows[0], name) {
				s.err = cmp.Or(s.err, err, fmt.Errorf("%s of %s lacks %s in row %d", file, s.experiment, name, to))
				return 0
			}
			for _, row := range rows[from : to+1] {
				x, err := strconv.ParseFloat(row[slices.Index(rows[0], name)], 64)
				sum, s.err = sum+x, cmp.Or(s.err, err)
			}
		}
		return sum
	})
}

// The ways to combine two series. above and below are in percent of b.
var (
	share  = pairwise(func(a, b float64) float64 { return a / b })
	above  = pairwise(func(a, b float64) float64 { return 100 * (a/b - 1) })
	below  = pairwise(func(a, b float64) float64 { return 100 * (1 - a/b) })
	minus  = pairwise(func(a, b float64) float64 { return a - b })
	points = pairwise(func(a, b float64) float64 { return 100 * (a - b) })
)

func pairwise(combine func(a, b float64) float64) func(a, b series) series {
	return func(a, b series) series {
		out := series{experiment: a.experiment, runs: slices.Clone(a.runs)}
		for _, r := range b.runs {
			if !slices.Contains(out.runs, r) {
				out.runs = append(out.runs, r)
			}
		}
		for i := range min(len(a.values), len(b.values)) {
			out.values = append(out.values, combine(a.values[i], b.values[i]))
		}
		return out
	}
}
