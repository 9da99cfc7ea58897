package cli

import (
	"os"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/orchestrator"
)

func traceCommand() *cli.Command {
	keys := new(overrides)
	return &cli.Command{
		Name:      "trace",
		Usage:     "write an experiment's workload to standard output, as a trace",
		ArgsUsage: "[FILE]",
		Flags:     keys.flags(),
		Action: abandonable(func(c *cli.Context) error {
			e, err := keys.load(c)
			if err != nil {
				return err
			}
			return orchestrator.ExportWith(c.Context, e, os.Stdout, orchestrator.Options{Note: printNote})
		}),
	}
}
