package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/orchestrator"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
)

func runCommand() *cli.Command {
	keys, where := new(overrides), new(cluster)
	return &cli.Command{
		Name:      "run",
		Usage:     "run an experiment; with no file or settings, compare four strategies",
		ArgsUsage: "[FILE]",
		Flags: slices.Concat(keys.flags(), []cli.Flag{
			&cli.StringFlag{Name: "out", Usage: "write the results to `DIR`", DefaultText: "runs/NAME-TIME"},
			&cli.BoolFlag{Name: "resume", Usage: "make the runs that are missing from the result folder", DisableDefaultText: true},
			&cli.BoolFlag{Name: "extend", Usage: "add seeds or swept values to the result folder, and keep its runs", DisableDefaultText: true},
			&cli.BoolFlag{Name: "redo", Usage: "as --resume, and make the degraded runs again", DisableDefaultText: true},
			rankByFlag(),
			&cli.BoolFlag{Name: "strict", Usage: "exit with status 3 if a run is degraded", DisableDefaultText: true},
		}, where.flags()),
		Before: func(c *cli.Context) error {
			outliveReaders()
			if err := where.check(c); err != nil || where.onSlurm() {
				return err
			}
			return keys.rootless(c)
		},
		Action: func(c *cli.Context) error {
			out := newOutput()
			status := explain(c.Context, runExperiment(c, *keys, where, out), out.stderr)
			if err := out.flush(c.Context); err != nil && status == 0 {
				return fmt.Errorf("%w; the result folder is whole", err)
			}
			return exitStatus(status)
		},
	}
}

func runExperiment(c *cli.Context, keys overrides, where *cluster, out *output) error {
	if c.IsSet("out") && c.String("out") == "" {
		return badInput(errors.New("--out needs a value"))
	}
	e, err := keys.load(c)
	if err != nil {
		return err
	}
	p := newProgress(out, len(e.Runs))
	options := folderOptions(c)
	options.Note, options.Progress, options.Finished = p.note, p.advance, p.finished
	if where.task != "" {
		return orchestrator.RunTask(c.Context, e, options, where.task)
	}
	if file := c.Args().First(); (options.Resume || options.Extend || options.Redo) && options.Out == "" && isSaved(file, e) {
		options.Out = filepath.Dir(file)
	}
	outcome, err := where.run(c.Context, e, options)
	p.close()
	if outcome == nil {
		return err
	}
	err = errors.Join(err, results.PrintRanked(out.stdout, outcome.Runs, e.Baseline, e.RankBy))
	advice := adviseRedo(c, where, e, outcome)
	if len(outcome.Runs) < len(e.Runs) {
		fmt.Fprintf(out.stderr, "%d of %d runs are in %s%s", len(outcome.Runs), len(e.Runs), sanitize.Text(outcome.Folder), cmp.Or(advice, "; --resume continues\n"))
		advice = ""
	} else {
		fmt.Fprintf(out.stdout, "\nresults: %s\n", sanitize.Text(outcome.Folder))
	}
	if len(outcome.Runs) > 0 {
		reportRuns(out, outcome.Folder, e.RankBy)
		err = cmp.Or(err, context.Cause(c.Context))
	}
	fmt.Fprint(out.stderr, advice)
	if err == nil && c.Bool("strict") && slices.ContainsFunc(outcome.Runs, func(r *results.Run) bool { return r.Fidelity.Degraded() }) {
		fmt.Fprintln(out.stderr, "cachenet: a run is degraded, and --strict is set")
		return exitStatus(exitDegraded)
	}
	return err
}

func folderOptions(c *cli.Context) orchestrator.Options {
	return orchestrator.Options{Out: c.String("out"), Resume: c.Bool("resume"), Extend: c.Bool("extend"), Redo: c.Bool("redo")}
}

// isSaved reports whether the file that e was read from is a result folder's. A user's
// own file may have the same name, so until a run is made or submitted, its text decides.
func isSaved(file string, e *experiment.Experiment) bool {
	if filepath.Base(file) != results.ExperimentFile {
		return false
	}
	if runs, _ := results.Read(filepath.Dir(file)); len(runs) > 0 || orchestrator.Submitted(filepath.Dir(file)) {
		return true
	}
	text, readErr := os.ReadFile(file)
	saved, _, saveErr := e.Save()
	return readErr == nil && saveErr == nil && bytes.Equal(text, saved)
}
