package script

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/strategy"
)

// instance is a program on one router.
type instance struct {
	*program
	*interpreter
	host     *Host
	router   *strategy.Router
	capacity int
	rng      *rand.Rand
	values   spec.Values

	self, paramsObject starlark.Value

	hook  hook   // the one that runs
	calls uint64 // so far
	args  [2]starlark.Value
	data  object[*delivery]

	counted map[string]bool
	answers int           // the messages that hear has sent,
	since   time.Duration // since this time
}

func newInstance(p *program, host *Host, r *strategy.Router, capacity int, rng *rand.Rand, v spec.Values) *instance {
	in := &instance{program: p, host: host, router: r, capacity: capacity, rng: rng, values: v, counted: map[string]bool{}}
	memory := p.memory
	if memory == 0 {
		memory = memoryLimit(r.Scale.Routers, capacity)
	}
	in.interpreter = newInterpreter(capacity, memory, host.Print)
	in.self, in.paramsObject = routerClassOf(p.role).new(in, r), paramsClass(v).new(in, struct{}{})
	for _, name := range p.counters {
		in.counted[name] = true
		r.Count(name, 0)
	}
	if r.ID == 1 {
		for _, text := range p.printed {
			host.Print(text)
		}
	}
	in.call(startHook, nil)
	return in
}

func (in *instance) has(h hook) bool { return in.hooks[h] != nil && in.host.Err == nil }

// call runs a hook. It returns nil if the script has none such, or has failed.
func (in *instance) call(h hook, argument starlark.Value) starlark.Value {
	if !in.has(h) {
		return nil
	}
	args := append(in.args[:0], in.self)
	if argument != nil {
		args = append(args, argument)
	}
	in.hook, in.firstStep = h, in.thread.Steps
	result, err := starlark.Call(&in.thread, in.hooks[h], args, nil)
	if in.calls++; err != nil {
		in.host.fail(in.explain(err))
	}
	return result
}

// failf blames a hook as a whole, as for what it returned.
func (in *instance) failf(h hook, format string, args ...any) {
	in.host.fail(errorAt(in.hooks[h].Position(), "%s %s", h, fmt.Sprintf(format, args...)))
}

// decide runs a hook that answers yes or no. It takes no other answer: None is most often
// a forgotten return, and a number a probability.
func (in *instance) decide(h hook, argument starlark.Value) bool {
	result := in.call(h, argument)
	answer, ok := result.(starlark.Bool)
	if !ok && result != nil {
		in.failf(h, "returned %s, and must return True or False", describe(result))
	}
	return bool(answer)
}

// only refuses something in the hooks in which it cannot work.
func (in *instance) only(what string, hooks ...hook) error {
	if slices.Contains(hooks, in.hook) {
		return nil
	}
	return fmt.Errorf("%s only in %s, and not in %s", what, strings.Join(hookNames(hooks), ", "), in.hook)
}

// reached returns a function that reports a bound of this project's.
func (in *instance) reached(limit int) func() {
	return func() { in.router.Reached("entries", limit) }
}
