package lab

import (
	"context"
	"errors"
	"strings"

	"github.com/peterh/liner"

	"github.com/cachenet/cachenet/internal/interrupt"
)

// editor reads lines at the terminal. It holds the terminal only while it reads, so that
// programs get it as it was. Lines that were pasted together wait in it for their turn.
type editor struct {
	state       *liner.State
	cooked, raw liner.ModeApplier
	complete    liner.WordCompleter
	history     []string
}

func (e *editor) open() (err error) {
	if e.cooked, err = liner.TerminalMode(); err != nil {
		return err
	}
	e.state = liner.NewLiner()
	e.state.SetCtrlCAborts(true)
	e.state.SetTabCompletionStyle(liner.TabPrints)
	e.state.SetWordCompleter(e.complete)
	for _, line := range e.history {
		e.state.AppendHistory(line)
	}
	e.raw, err = liner.TerminalMode()
	return err
}

// discard drops the lines that wait.
func (e *editor) discard() {
	if e.state != nil {
		_ = e.state.Close() // it never fails
		e.state = nil
	}
}

func (e *editor) read(ctx context.Context) (string, error) {
	if e.state == nil {
		if err := e.open(); err != nil {
			return "", err
		}
	}
	if err := e.raw.ApplyMode(); err != nil {
		return "", err
	}
	state := e.state
	line, err := interrupt.Wait(ctx, func() (string, error) { return state.Prompt("cachenet> ") })
	if err == nil && strings.TrimSpace(line) != "" {
		e.history = append(e.history, line)
		state.AppendHistory(line)
	}
	return line, errors.Join(err, e.cooked.ApplyMode())
}
