package cli

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/orchestrator"
)

func cleanCommand() *cli.Command {
	return &cli.Command{
		Name:   "clean",
		Usage:  "remove the containers that killed runs have left behind",
		Before: noArguments,
		Action: clean,
	}
}

func clean(c *cli.Context) error {
	removed, err := orchestrator.Clean(c.Context)
	if err == nil {
		fmt.Println("containers removed:", removed)
	}
	return err
}
