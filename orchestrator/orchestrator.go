// Package orchestrator carries out experiments. Start reading at run.go, which has the
// steps in order: check, plan, build, warm up, measure, collect, write.
package orchestrator

import (
	"errors"

	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/docker"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/namespaces"
	"github.com/cachenet/cachenet/orchestrator/internal/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/slurm"
	"github.com/cachenet/cachenet/results"
)

// backends holds the values of the key "backend".
var backends = map[string]backend.Backend{
	"netns":  namespaces.Backend{},
	"docker": docker.Backend{},
	"sim":    sim.Backend{},
}

// Options says where an experiment's results go, and who hears of its progress.
// The functions may be nil, and are called one at a time.
type Options struct {
	Out    string // the result folder; by default runs/NAME-TIME
	Resume bool   // add the runs that the folder lacks
	Extend bool   // as Resume, and the experiment may have more seeds or swept values than the folder's
	Redo   bool   // as Resume, and each degraded run is made again, and then replaced

	Note     func(text string)
	Progress func(share float64, doing string)
	Finished func(r *results.Run, name string)
}

// continues reports whether the runs go into a folder that may have some already.
func (o *Options) continues() bool { return o.Resume || o.Extend || o.Redo }

// Outcome is the runs that are finished, and the folder that holds them.
type Outcome struct {
	Folder string
	Runs   []*results.Run
}

// InputError is an error in what was asked for, found before anything is built.
type InputError struct{ Err error }

func (e InputError) Error() string { return e.Err.Error() }

func (e InputError) Unwrap() error { return e.Err }

// classify marks as an InputError what Slurm or a live network has refused.
func classify(err error) error {
	if errors.As(err, new(slurm.Refusal)) || errors.As(err, new(lab.UsageError)) {
		return InputError{err}
	}
	return err
}
