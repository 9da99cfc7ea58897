// Package script runs strategies and replacement policies that are written in Starlark.
//
// A file is compiled and checked once, into a program whose globals are frozen, so all
// routers of a process can share it. Each router then has an instance: its own thread,
// state and limits. The hooks' arguments are objects that show the Go values in place.
//
// A hook cannot return an error to the router. So an instance that has failed tells its
// Host and stops calling the script, and the backend ends the run.
package script

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
)

// Host is what the scripts of one router have of it, and what they tell it.
type Host struct {
	Router *strategy.Router
	Print  func(text string)
	// Halt silences the router at its first mistake, so that its packets cause no further
	// ones on other routers, which might be reported in its place.
	Halt func()
	Err  error // that mistake
}

func (h *Host) fail(err error) {
	if h.Err == nil {
		h.Err = err
		h.Halt()
	}
}

// Strategy checks a script and its arguments, ",key=value,...". Without a host, the
// choice can be described but not run.
func Strategy(file spec.Script, args string, host *Host) (strategy.Choice, error) {
	p, err := load(file, strategyRole)
	if err != nil {
		return strategy.Choice{}, err
	}
	kind := strategy.Kind{
		New:        func(r *strategy.Router, v spec.Values) strategy.Strategy { return newStrategy(p, host, r, v) },
		Notes:      p.usesNotes(),
		Cooperates: p.cooperates(),
		Atlas:      p.cooperates() || p.uses["atlas"], Betweenness: p.uses["betweenness"],
	}
	kind.OnePath, kind.FixedPath = p.pathNeeds()
	if p.hooks[victimHook] != nil {
		kind.Evicts = "own"
	}
	choice, err := spec.Choose(p.info(file, strategy.Kinds()), kind, args)
	return strategy.From(choice), err
}

// Replacement is Strategy for a replacement policy.
func Replacement(file spec.Script, args string, host *Host) (store.Replacement, error) {
	p, err := load(file, replacementRole)
	if err != nil {
		return store.Replacement{}, err
	}
	build := func(capacity int, rng *rand.Rand, v spec.Values) store.Policy {
		return newReplacement(p, host, capacity, rng, v)
	}
	choice, err := spec.Choose(p.info(file, store.Kinds()), build, args)
	return store.From(choice), err
}

// info names a script after its file, and keeps the suffix if a built-in has that name.
func (p *program) info(file spec.Script, builtIn []spec.Info) spec.Info {
	info := spec.Info{Name: strings.TrimSuffix(p.file, spec.ScriptSuffix), Params: p.params, Script: &file}
	if info.Name == "" || info.Name == spec.Auto || spec.Named(builtIn, info.Name) {
		info.Name = p.file
	}
	return info
}

func checkName(path string) error {
	if name := filepath.Base(path); strings.ContainsAny(name, `,"`) || name != strings.TrimSpace(name) {
		return fmt.Errorf("results cannot name a policy %q; rename the file without commas, quotes or a leading space", name)
	}
	return nil
}
