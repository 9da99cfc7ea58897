package cli

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/cachenet/cachenet/internal/hangup"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator"
	"github.com/cachenet/cachenet/orchestrator/experiment"
)

// cluster gathers the flags that say where the runs are made.
type cluster struct {
	on, task string
	slurm    orchestrator.Slurm
}

func (w *cluster) flags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "on", Usage: "`WHERE` the runs are made: local or slurm", Value: "local", Destination: &w.on},
		&cli.StringFlag{Name: "partition", Usage: "on Slurm, the `PARTITION` to submit to", Destination: &w.slurm.Partition},
		&cli.StringFlag{Name: "account", Usage: "on Slurm, the `ACCOUNT` to charge", Destination: &w.slurm.Account},
		&cli.StringFlag{Name: "time", Usage: "on Slurm, the time `LIMIT` of each run, as sbatch writes it", Destination: &w.slurm.Time},
		&cli.GenericFlag{Name: "sbatch", Usage: "on Slurm, a further `OPTION` of sbatch, such as --qos=long; may be repeated", Value: listFlag{&w.slurm.Extra}},
		&cli.StringFlag{Name: "task", Hidden: true, Destination: &w.task},
	}
}

// listFlag is a flag that may be repeated, and leaves commas alone.
type listFlag struct{ into *[]string }

func (f listFlag) String() string { return "" }

func (f listFlag) Set(text string) error {
	*f.into = append(*f.into, text)
	return nil
}

func (w *cluster) onSlurm() bool { return w.on == "slurm" }

// args returns the flags that say the same.
func (w *cluster) args() []string {
	if !w.onSlurm() {
		return nil
	}
	args := []string{"--on", w.on}
	for _, flag := range [][]string{{"--partition", w.slurm.Partition}, {"--account", w.slurm.Account}, {"--time", w.slurm.Time}} {
		if flag[1] != "" {
			args = append(args, flag...)
		}
	}
	for _, option := range w.slurm.Extra {
		args = append(args, "--sbatch="+option)
	}
	return args
}

func (w *cluster) check(c *cli.Context) error {
	if w.on != "local" && !w.onSlurm() {
		return badInput(fmt.Errorf("--on: %w", spec.Unknown(w.on, []string{"local", "slurm"})))
	}
	for _, name := range []string{"partition", "account", "time", "sbatch"} {
		switch {
		case !c.IsSet(name):
		case !w.onSlurm():
			return badInput(fmt.Errorf("--%s is for a cluster; add --on slurm, or leave it out", name))
		case name != "sbatch" && c.String(name) == "":
			return badInput(fmt.Errorf("--%s needs a value", name))
		}
	}
	return nil
}

// run makes the runs. On Slurm only Ctrl-C cancels them: SIGTERM is also what a
// login node sends when it shuts down, or when a session ends. That, or a lost terminal,
// frees the folder for a --resume from the next session, which may be on another host.
func (w *cluster) run(ctx context.Context, e *experiment.Experiment, o orchestrator.Options) (*orchestrator.Outcome, error) {
	if !w.onSlurm() {
		return orchestrator.Run(ctx, e, o)
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, hangup.And(os.Interrupt, syscall.SIGTERM)...)
	defer signal.Stop(signals)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	watching, stop := context.WithCancelCause(context.WithoutCancel(ctx))
	defer stop(nil)
	go func() {
		select {
		case s := <-signals:
			if s != os.Interrupt {
				stop(orchestrator.ErrDetached)
				return
			}
			<-ctx.Done()
			stop(nil)
		case <-watching.Done():
		}
	}()
	return orchestrator.Submit(watching, e, o, w.slurm)
}
