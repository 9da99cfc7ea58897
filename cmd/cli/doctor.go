package cli

import (
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/orchestrator"
)

func doctorCommand() *cli.Command {
	return &cli.Command{
		Name:   "doctor",
		Usage:  "check what this host can do, and say how to fix any problem",
		Before: rootless,
		Action: doctor,
	}
}

func doctor(c *cli.Context) error {
	t := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	var status error
	for _, f := range orchestrator.Examine(c.Context) {
		mark := "ok"
		if f.Problem {
			mark, status = "PROBLEM", exitStatus(exitFailed)
		}
		fmt.Fprintf(t, "%s\t%s\t%s\n", mark, f.Topic, sanitize.Lines(f.Text))
	}
	// Emulation does without Docker, so its absence is no problem.
	if version, err := orchestrator.ExamineDocker(c.Context); err != nil {
		fmt.Fprintf(t, "-\tdocker\t%s\n", sanitize.Text(err.Error()))
	} else {
		fmt.Fprintf(t, "ok\tdocker\t--backend docker can use engine %s\n", sanitize.Text(version))
	}
	fmt.Fprintln(t, "ok\tsimulator\t--backend sim works on any host")
	if err := t.Flush(); err != nil {
		return err
	}
	return status
}
