package cli

import (
	"os"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/orchestrator/experiment"
)

func schemaCommand() *cli.Command {
	return &cli.Command{
		Name:   "schema",
		Usage:  "print a JSON Schema of the experiment file, for editors",
		Before: noArguments,
		Action: func(*cli.Context) error { return experiment.WriteSchema(os.Stdout) },
	}
}
