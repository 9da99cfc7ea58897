package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/interrupt"
	"github.com/cachenet/cachenet/orchestrator"
)

// abandonable is for a command that builds nothing, so that Ctrl-C need not wait for it.
func abandonable(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) error { return interrupt.Do(c.Context, func() error { return action(c) }) }
}

// untilNextSignal is for work that an earlier Ctrl-C does not stop. It gets a second more
// after the next, since without root one key press arrives twice.
func untilNextSignal(work func() error) error {
	signalled, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	defer context.AfterFunc(signalled, func() { time.AfterFunc(time.Second, func() { cancel(context.Cause(signalled)) }) })()
	ctx, stopGuard := orchestrator.GuardMemory(ctx)
	defer stopGuard()
	return interrupt.Do(ctx, work)
}
