package cli

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/hangup"
	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/orchestrator"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

func upCommand() *cli.Command {
	keys, captures := new(overrides), new([]string)
	return &cli.Command{
		Name:      "up",
		Usage:     "build a network and open a prompt in it",
		ArgsUsage: "[FILE]",
		Flags: append(keys.flags(),
			&cli.GenericFlag{Name: "pcap", Value: listFlag{captures}, Usage: "capture the link `A:B` to A-B.pcap; may be repeated"},
			&cli.BoolFlag{Name: "warm", Usage: "run the experiment's warm-up first, to fill the caches", DisableDefaultText: true},
		),
		Before: keys.rootless,
		Action: func(c *cli.Context) error {
			signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) // so that captures are written out
			if !c.Args().Present() {
				// With this, a bare `up` does not mean the built-in comparison either.
				*keys = append(overrides{experiment.Override{Key: "name", Values: []string{"lab"}}}, *keys...)
			}
			e, err := keys.load(c)
			if err != nil {
				return err
			}
			ctx, stop := signal.NotifyContext(c.Context, hangup.And(syscall.SIGTERM)...)
			defer stop()
			up := orchestrator.Up
			if c.Bool("warm") {
				up = orchestrator.UpWarm
			}
			return exitStatus(explain(ctx, up(ctx, e, *captures, printNote), os.Stderr))
		},
	}
}

func printNote(text string) { fmt.Fprintln(os.Stderr, sanitize.Text(text)) }

func execCommand() *cli.Command {
	return &cli.Command{
		Name:      "exec",
		Usage:     "run a command in a node of a live network",
		ArgsUsage: "LAB NODE -- COMMAND...",
		Action: func(c *cli.Context) error {
			args := c.Args().Slice()
			if len(args) < 3 {
				return badInput(errors.New("write exec LAB NODE -- COMMAND"))
			}
			status, err := orchestrator.Exec(args[0], args[1], args[2:])
			if err != nil {
				return err
			}
			return exitStatus(status)
		},
	}
}
