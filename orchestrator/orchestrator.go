// Package orchestrator carries out experiments. For each run it plans, builds the
// network, warms it up, measures, collects the counters and writes the results.
package orchestrator

import (
	"context"
	"errors"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/docker"
	"github.com/cachenet/cachenet/orchestrator/internal/namespaces"
	"github.com/cachenet/cachenet/orchestrator/internal/sim"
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

	Note     func(text string)
	Progress func(share float64, doing string)
	Finished func(r *results.Run, name string)
}

// Outcome is the runs that are finished, and the folder that holds them.
type Outcome struct {
	Folder string
	Runs   []*results.Run
}

// InputError is an error in what was asked for, found before anything is built.
type InputError struct{ Err error }

func (e InputError) Error() string { return e.Err.Error() }

func (e InputError) Unwrap() error { return e.Err }

// Run carries out an experiment. Once there is a result folder it returns the
// outcome so far even with an error.
func Run(ctx context.Context, e *experiment.Experiment, o Options) (*Outcome, error) {
	s := &sweep{observer: observer{Options: o}}
	e, err := s.findFolder(ctx, e)
	if err != nil {
		return nil, err
	}
	forecast, err := s.networks.forecast(ctx, e)
	if err != nil {
		return nil, err
	}
	if forecast.Obstacle != nil {
		return nil, forecast.Obstacle
	}
	if s.folder, err = s.openFolder(ctx, e); err != nil {
		return nil, err
	}
	if err := s.takeOver(ctx); err != nil {
		return nil, errors.Join(err, s.folder.Close())
	}
	for _, n := range forecast.Networks {
		for _, note := range n.Notes {
			s.note(note)
		}
	}
	for _, note := range forecast.Traces {
		s.note(note)
	}
	todo := s.missing(e)
	if s.auto, err = s.findSpeedup(ctx, e, todo); err == nil {
		err = s.run(ctx, todo, forecast)
	}
	return s.finish(err)
}

// Rootless lets a program emulate without root. If that needs a user namespace
// and the host allows one, it runs the program again in it, with the same
// arguments, and returns true: the caller should then exit with the status.
func Rootless() (status int, ran bool) { return namespaces.Rootless() }

// Finding is one thing that Examine learns of the host.
type Finding = namespaces.Finding

// Examine finds out, by trying, what this host can emulate.
func Examine(ctx context.Context) []Finding { return namespaces.Examine(ctx) }
