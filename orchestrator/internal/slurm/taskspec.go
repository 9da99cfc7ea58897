package slurm

import (
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/version"
)

// TaskSpec tells a task which run to make, and what it was submitted with.
type TaskSpec struct {
	Run            int
	claim, program string
}

// ParseTaskSpec reads what the batch script gives a task of a sweep of so many runs.
func ParseTaskSpec(text string, runs int) (TaskSpec, error) {
	if parts := strings.Split(text, "/"); len(parts) == 3 {
		if run, err := strconv.Atoi(parts[2]); err == nil && run >= 1 && run <= runs {
			return TaskSpec{run, parts[0], parts[1]}, nil
		}
	}
	return TaskSpec{}, fmt.Errorf("--task %s names no run of this experiment; that flag is for the batch script of --on slurm", text)
}

// Check refuses a run that would not belong with the others: a task may wait for
// days, while its folder or its program is replaced.
func (t TaskSpec) Check(folder, digest string) error {
	cl, err := readClaim(folder)
	if err != nil {
		return err
	}
	p, err := thisProgram()
	switch {
	case err != nil:
		return err
	case cl == nil || cl.Name != t.claim:
		return fmt.Errorf("%s no longer expects this job; --resume submits what it lacks", folder)
	case cl.Digest != digest:
		return fmt.Errorf("the experiment in %s has changed since this job was submitted", folder)
	case p.digest != t.program:
		return fmt.Errorf("%s is not the build that submitted this job; --resume goes on with the new one", p.path)
	}
	return nil
}

// program is a build of cachenet.
type program struct{ path, digest string }

func thisProgram() (program, error) {
	path, err := os.Executable()
	if err != nil {
		return program{}, err
	}
	hash, err := version.HashFile(path)
	return program{path, fmt.Sprintf("%.16s", hash)}, err
}
