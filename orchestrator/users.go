package orchestrator

import (
	"context"
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/controller"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// userCode is what a run needs for policies of the user's own.
type userCode struct {
	plan       *plan.Run
	console    *console
	controller *controller.Controller // nil for none
}

// startUserCode gives the plan of a run its console and its controller.
func startUserCode(p *plan.Run, number int, note func(string)) (u *userCode, err error) {
	u = &userCode{plan: p, console: newConsole(p, fmt.Sprintf("run %d, ", number), note)}
	if p.Settings.Controlled() {
		u.controller, err = controller.Start(p, number, func(line string) { u.console.show("controller: " + line) })
		p.Controller = u.controller
	}
	return u, err
}

func (u *userCode) beginMeasuring() {
	if u.controller != nil {
		u.controller.Measuring = true
	}
}

// finish waits for the controller to end.
func (u *userCode) finish(ctx context.Context) error {
	if u.controller == nil {
		return nil
	}
	return u.controller.Finish(ctx)
}

// close ends the controller, and the output: a twin would only print the same again.
func (u *userCode) close() {
	if u.controller != nil {
		u.controller.Close()
	}
	u.console.close()
	u.plan.Printed = nil
}

// commandNotes says that an experiment file runs a program, which its reader may not expect.
func commandNotes(s *experiment.Settings) []string {
	if !s.Controlled() {
		return nil
	}
	v := s.Cache.Strategy.Values()
	return []string{fmt.Sprintf("the experiment runs a command as you, once a run, in %s: %s", v.Text("dir"), v.Text("command"))}
}
