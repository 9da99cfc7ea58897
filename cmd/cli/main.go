// Package cli is the commands of cachenet. A program that calls Main has them all, with
// the policies that it has registered.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/disk"
	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator"
)

const (
	exitFailed      = 1
	exitBadInput    = 2
	exitDegraded    = 3
	exitInterrupted = 130
	exitClosedPipe  = 141 // as the shell reports SIGPIPE
)

// Main runs the command in os.Args, and exits.
func Main() {
	status := run(os.Args)
	disk.Quiesce()
	os.Exit(status)
}

func run(args []string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	guarded, stopGuard := orchestrator.GuardMemory(ctx)
	defer stopGuard()
	app := newApp()
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(guarded, args)
	}
	return explain(guarded, err, os.Stderr)
}

// explain prints why a command has failed, if it has, and returns its exit status.
func explain(ctx context.Context, err error, stderr io.Writer) int {
	var status exitStatus
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return int(status)
	case errors.Is(context.Cause(ctx), context.Canceled), errors.Is(err, orchestrator.ErrDetached):
		fmt.Fprintln(stderr, "cachenet: interrupted")
		return exitInterrupted
	case ctx.Err() != nil:
		err = context.Cause(ctx)
	case isClosedPipe(err):
		return exitClosedPipe
	}
	fmt.Fprintln(stderr, "cachenet:", sanitize.Lines(err.Error()))
	if errors.As(err, new(orchestrator.InputError)) {
		return exitBadInput
	}
	return exitFailed
}

func newApp() *cli.App {
	app := &cli.App{
		Name:    "cachenet",
		Usage:   "compare in-network caching policies on real packets",
		Version: version.String(),
		Commands: []*cli.Command{
			runCommand(), checkCommand(), upCommand(), execCommand(), topoCommand(), reportCommand(), traceCommand(),
			newCommand(), listCommand(), doctorCommand(), cleanCommand(), schemaCommand(), completionCommand(),
			completeCommand(), manCommand(),
		},
		Action: func(c *cli.Context) error {
			if !c.Args().Present() {
				return cli.ShowAppHelp(c)
			}
			return unknownCommand(c.App, c.Args().First())
		},
		OnUsageError:   usageError,
		ExitErrHandler: func(*cli.Context, error) {},
	}
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand = usageError, true
	}
	return app
}

func unknownCommand(app *cli.App, name string) error {
	if name == "version" {
		return badInput(errors.New("version is a flag: cachenet --version"))
	}
	var names []string
	for _, command := range app.VisibleCommands() {
		names = append(names, command.Name)
	}
	return badInput(fmt.Errorf("command: %w", spec.Unknown(name, names)))
}

// noArguments is the Before of a command that takes none.
func noArguments(c *cli.Context) error {
	if c.Args().Present() {
		return badInput(fmt.Errorf("%s takes no arguments, and got %q", c.Command.Name, c.Args().First()))
	}
	return nil
}

func usageError(_ *cli.Context, err error, _ bool) error { return badInput(err) }

func badInput(err error) error { return orchestrator.InputError{Err: err} }

// exitStatus ends the program, which has said all there is to say.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// rootless hands the command to a copy of this program in a user namespace, if
// that is needed and possible. The error then carries the copy's status.
func rootless(*cli.Context) error {
	if status, ran := orchestrator.Rootless(); ran {
		return exitStatus(status)
	}
	return nil
}
