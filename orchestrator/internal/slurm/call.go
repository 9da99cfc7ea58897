package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

// Slurm's commands exit with 1 whatever went wrong, so their words tell errors apart.
var (
	unreachable = regexp.MustCompile(`Unable to contact slurm controller|Socket timed out|Zero Bytes were|Communication \w+ failure|` +
		`standby mode|Connection (refused|reset|timed out)|Transport endpoint|Unexpected missing socket`)
	// A limit of a QOS or an association, and those of them that only the user's jobs count against.
	overSubmitLimit = regexp.MustCompile(`\w*(Max|Grp)SubmitJob\w*`)
	overOwnLimit    = regexp.MustCompile(`AssocMaxSubmitJobLimit|MaxSubmitJobPerUser`)
	// At MaxJobCount sbatch says this, and then tries the same array for two minutes.
	clusterFull = regexp.MustCompile(`(temporarily unable to accept job|job queue full), sleeping and retrying`)
)

// call runs one of Slurm's commands and returns its output. The error is what it said.
//
// Neither the terminal's Ctrl-C nor the context's end stops it at once: a job whose
// sbatch is cut short may yet enter the queue, after the others were cancelled. It is
// stopped only as it goes to sleep, when it has no request under way.
func call(ctx context.Context, program string, args ...string) (string, error) {
	var out bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	complaint := complaint{cmd: cmd}
	cmd.Stdout, cmd.Stderr = &out, &complaint
	cmd.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		name, _, _ := strings.Cut(entry, "=")
		family, _, _ := strings.Cut(name, "_")
		return family == "SQUEUE" || family == "SCANCEL" || family == "SCONTROL" || name == "SLURM_CLUSTERS" || slices.Contains(ignoredVariables, name)
	})
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel, cmd.WaitDelay = nil, 15*time.Second
	err := cmd.Run()
	switch said := strings.TrimSpace(string(complaint.text)); {
	case err == nil:
		return out.String(), nil
	case said != "":
		return "", errors.New(strings.ReplaceAll(said, "\n", "; "))
	}
	return "", fmt.Errorf("%s: %w", program, err)
}

// complaint gathers a command's standard error, and ends it if it is about to retry.
type complaint struct {
	cmd  *exec.Cmd
	text []byte
}

func (c *complaint) Write(more []byte) (int, error) {
	if c.text = append(c.text, more...); clusterFull.Match(c.text) {
		_ = syscall.Kill(-c.cmd.Process.Pid, syscall.SIGKILL) // the group, since sbatch may be a site's wrapper
	}
	return len(more), nil
}
