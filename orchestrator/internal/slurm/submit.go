package slurm

import (
	"context"
	_ "embed"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const scriptFile = "cachenet-task.sh"

//go:embed task.sh
var script []byte

// array is runs that go in one job. A task makes the run offset + its index.
type array struct {
	offset int
	runs   []Run
}

// firstArray takes up to most runs that can share a job with the first. Where the
// cluster's limit allows, a task's index is its run's number.
func firstArray(runs []Run, limit, most int) array {
	a := array{offset: runs[0].Number / limit * limit}
	for _, r := range runs {
		if r.Number < a.offset+limit && r.Exclusive == runs[0].Exclusive && len(a.runs) < most {
			a.runs = append(a.runs, r)
		}
	}
	return a
}

// ranges writes the runs' numbers, less an offset, as in "1-3,7".
func ranges(runs []Run, offset int) string {
	var parts []string
	for i, r := range runs {
		switch number := strconv.Itoa(r.Number - offset); {
		case i == 0 || runs[i-1].Number != r.Number-1:
			parts = append(parts, number)
		case i == len(runs)-1 || runs[i+1].Number != r.Number+1:
			parts[len(parts)-1] += "-" + number
		}
	}
	return strings.Join(parts, ",")
}

// A site's wrapper may print lines of its own around that of --parsable.
var jobLine = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)

// submit returns the number of the array's job.
func (c *Cluster) submit(ctx context.Context, cl *claim, p program, a array, flags []string) (string, error) {
	ours := []string{
		"--parsable", "--job-name=" + cl.jobName(a.offset), "--array=" + ranges(a.runs, a.offset),
		"--output=" + logPattern(cl.Folder), "--open-mode=append",
	}
	command := []string{"--", filepath.Join(cl.Folder, subfolder, scriptFile), p.path, cl.Folder, cl.Name + "/" + p.digest, strconv.Itoa(a.offset)}
	out, err := call(ctx, "sbatch", slices.Concat(ours, c.resources(a.runs), command, flags)...)
	if err != nil {
		return "", err
	}
	m := jobLine.FindStringSubmatch(out)
	if m == nil {
		return "", fmt.Errorf("sbatch printed %q, and no job's number", out)
	}
	return m[1], nil
}

// logPattern has Slurm add its own messages, such as that of a time limit, to the
// log that the script writes. In a pattern a backslash turns off %A and %a, and
// cannot be escaped, so such a folder's logs go without those messages.
func logPattern(folder string) string {
	if strings.Contains(folder, `\`) {
		return "/dev/null"
	}
	return filepath.Join(strings.ReplaceAll(folder, "%", "%%"), subfolder, "%A_%a.log")
}
