package script

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.starlark.net/starlark"
)

const (
	// A hook may take so many of the interpreter's steps, and more for a large cache.
	mostSteps, stepsPerChunk = 10_000_000, 100
	// mostTime ends a hook whose steps are slow, since each calls a built-in on much data.
	// Only a run that fails depends on this clock.
	mostTime = 30 * time.Second
	// The limits are looked at often, since a list can double in four steps.
	stepsPerLook, stepsPerClock = 16, 1024
)

// interpreter is a Starlark thread that is kept from running or growing without end.
type interpreter struct {
	thread starlark.Thread
	state  *starlark.Dict

	steps, firstStep uint64 // the most for a call, and the count at its start
	began            time.Time
	memory           int    // the most bytes of state
	heapMark         uint32 // when the state was last measured
	stopped          error  // why the thread was cancelled
}

func newInterpreter(capacity, memory int, printer func(string)) *interpreter {
	watchHeap()
	in := &interpreter{state: new(starlark.Dict), steps: mostSteps + stepsPerChunk*uint64(capacity), memory: memory, heapMark: heapMark.Load()}
	in.thread.Print = func(_ *starlark.Thread, text string) { printer(text) }
	in.thread.OnMaxSteps = func(t *starlark.Thread) {
		if in.stopped = in.checkLimits(); in.stopped != nil {
			t.Cancel(in.stopped.Error())
		}
		t.SetMaxExecutionSteps(t.Steps + stepsPerLook)
	}
	in.thread.SetMaxExecutionSteps(stepsPerLook)
	return in
}

func (in *interpreter) checkLimits() error {
	switch taken := in.thread.Steps - in.firstStep; {
	case taken > in.steps:
		return fmt.Errorf("stopped after %d steps in one call; does a loop never end?", in.steps)
	case taken < stepsPerClock || taken%stepsPerClock >= stepsPerLook:
	case taken < 2*stepsPerClock:
		in.began = time.Now()
	case time.Since(in.began) > mostTime:
		return fmt.Errorf("stopped after %v in one call; does a loop never end?", mostTime)
	}
	if mark := heapMark.Load(); mark != in.heapMark {
		in.heapMark = mark
		_, err := in.measure()
		return err
	}
	return nil
}

// measure returns the size of the state and of the variables in use, unless it is too large.
func (in *interpreter) measure() (*size, error) {
	s := &size{limit: in.memory, seen: map[starlark.Value]bool{}}
	s.add(in.state)
	for depth := range in.thread.CallStackDepth() {
		frame := in.thread.DebugFrame(depth)
		for i := range frame.NumLocals() {
			_, v := frame.Local(i)
			s.add(v)
		}
	}
	if s.memory > in.memory {
		return s, fmt.Errorf("its state has grown beyond %d MiB; keep it in a router.table(), which is bounded, or raise max_state_mib at the top of the script", in.memory>>20)
	}
	return s, nil
}

// explain gives the error of a call the file, line and function at which it arose.
func (in *interpreter) explain(err error) error {
	failed, ok := errors.AsType[*starlark.EvalError](err)
	if !ok {
		return err
	}
	cause := failed.Msg
	if in.stopped != nil {
		cause = in.stopped.Error()
	} else if strings.Contains(cause, "frozen") {
		cause += "; what a hook changes must be in router.state, since the routers do not share memory"
	}
	for _, frame := range slices.Backward(failed.CallStack) {
		if frame.Pos.Line > 0 && frame.Name == "<toplevel>" {
			return errorAt(frame.Pos, "%s", cause)
		} else if frame.Pos.Line > 0 {
			return errorAt(frame.Pos, "in %s: %s", frame.Name, cause)
		}
	}
	return err
}
