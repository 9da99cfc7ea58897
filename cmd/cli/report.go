package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/results/report"
)

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:      "report",
		Usage:     "draw a result folder's report again, or one report of several",
		ArgsUsage: "DIR...",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the report to `DIR`", DefaultText: "the result folder, if there is one"},
			rankByFlag(),
		},
		Action: abandonable(redraw),
	}
}

func rankByFlag() cli.Flag {
	return &cli.StringFlag{Name: "rank-by", Usage: "order the policies by `METRIC`", DefaultText: "the experiment's rank_by"}
}

func redraw(c *cli.Context) error {
	out := c.String("out")
	switch {
	case c.NArg() == 0:
		return badInput(errors.New("report takes one or more result folders"))
	case out == "" && c.IsSet("out"):
		return badInput(errors.New("--out needs a value"))
	case c.String("rank-by") == "" && c.IsSet("rank-by"):
		return badInput(errors.New("--rank-by needs a value"))
	case out == "" && c.NArg() > 1:
		return badInput(errors.New("a report of several folders needs one of its own; name it with --out"))
	case out == "":
		out = c.Args().First()
	}
	outliveReaders()
	err := drawReport(os.Stdout, os.Stderr, out, c.String("rank-by"), c.Args().Slice()...)
	if errors.As(err, new(report.InputError)) {
		return badInput(err)
	}
	return err
}

// drawReport writes a report, and prints the path of its page.
func drawReport(stdout, stderr io.Writer, out, rankBy string, folders ...string) error {
	page, warnings, err := report.WriteRanked(out, rankBy, folders...)
	if err == nil {
		fmt.Fprintf(stdout, "report: %s\n", sanitize.Text(page))
		for _, warning := range append(warnings, buildWarnings(folders)...) {
			fmt.Fprintln(stderr, "warning:", sanitize.Text(warning))
		}
	}
	return err
}

// reportRuns ends a run. Its results are safe by then, so a failure is only a warning.
func reportRuns(out *output, folder, rankBy string) {
	if err := untilNextSignal(func() error { return drawReport(out.stdout, out.stderr, folder, rankBy, folder) }); err != nil {
		fmt.Fprintf(out.stderr, "cachenet: no report: %s; the results are whole, and cachenet report tries again\n", sanitize.Text(err.Error()))
	}
}

// buildWarnings returns what the folders' report says of their builds.
func buildWarnings(folders []string) []string {
	var all []*results.Run
	for _, folder := range folders {
		runs, _ := results.Read(folder) // the report has just read them
		all = append(all, runs...)
	}
	return results.BuildWarnings(all)
}
