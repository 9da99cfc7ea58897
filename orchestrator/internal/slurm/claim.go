package slurm

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/cachenet/cachenet/internal/disk"
)

const (
	subfolder = "slurm" // of the result folder
	claimFile = "claim.json"
)

// claim is in a result folder for as long as jobs may write to it. It is written
// before any is submitted, and a task that does not find its own makes no run.
type claim struct {
	Name    string `json:"name"` // with which the jobs' names start
	Cluster string `json:"cluster"`
	User    int    `json:"uid"`
	Folder  string `json:"folder"` // absolute; it tells the folder from a copy
	Digest  string `json:"experiment_digest"`
}

func claimPath(folder string) string { return filepath.Join(folder, subfolder, "claim") }

// Used reports whether runs of a result folder have gone to Slurm.
func Used(folder string) bool { return disk.Exists(filepath.Join(folder, subfolder, scriptFile)) }

// readClaim returns nil if the folder has no claim, or only that of another folder
// from which it was copied or moved.
func readClaim(folder string) (*claim, error) {
	text, err := os.ReadFile(filepath.Join(claimPath(folder), claimFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	cl := new(claim)
	if err == nil {
		err = json.Unmarshal(text, cl)
	}
	if err != nil {
		return nil, queueUnknown(folder, err)
	}
	if !disk.Same(folder, cl.Folder) {
		return nil, nil
	}
	return cl, nil
}

// absolute keeps symbolic links, since behind them the nodes' mounts may differ,
// unless the path leads up out of one.
func absolute(folder string) (string, error) {
	path, err := filepath.Abs(folder)
	if err != nil || disk.Same(path, folder) {
		return path, err
	}
	dir, err := syscall.Getwd()
	return filepath.Join(dir, folder), err
}

func queueUnknown(folder string, cause error) error {
	return fmt.Errorf("cannot tell whether Slurm jobs still write to %s: %w; if none does, remove %s", folder, cause, claimPath(folder))
}

// claim returns the folder's claim if this sweep can go on with it, or else a new one.
func (c *Cluster) claim(ctx context.Context, folder, digest string) (*claim, error) {
	cl, err := readClaim(folder)
	if err != nil || cl != nil && cl.Cluster == c.name && cl.User == os.Getuid() && cl.Digest == digest {
		return cl, err
	}
	if err := Reclaim(ctx, folder); err != nil {
		return nil, err
	}
	cl = &claim{Name: "cachenet-" + strings.ToLower(rand.Text()[:10]), Cluster: c.name, User: os.Getuid(), Digest: digest}
	if cl.Folder, err = absolute(folder); err != nil {
		return nil, err
	}
	text, err := json.MarshalIndent(cl, "", "  ")
	if err != nil {
		return nil, err
	}
	return cl, disk.WriteFolder(claimPath(folder), map[string][]byte{claimFile: append(text, '\n')})
}

// Reclaim takes a result folder back from Slurm, unless it has jobs in the queue.
// It asks Slurm only if a submitter did not see its jobs end.
func Reclaim(ctx context.Context, folder string) error {
	cl, err := readClaim(folder)
	if err != nil {
		return err
	}
	if cl != nil {
		jobs, err := cl.jobs(ctx)
		if err != nil {
			return queueUnknown(folder, err)
		}
		if list := strings.Join(jobs, " "); list != "" {
			return Refusal{fmt.Errorf("%s has jobs in Slurm's queue; follow them with --resume --on slurm (--redo, if they repeat runs), or end them with `scancel %s`", folder, list)}
		}
	}
	return release(folder)
}

func (cl *claim) jobs(ctx context.Context) ([]string, error) {
	c, err := configured(ctx)
	if err != nil {
		return nil, err
	}
	if c.name != cl.Cluster {
		return nil, fmt.Errorf("they went to the cluster %s, and this is %s", cl.Cluster, c.name)
	}
	tasks, err := cl.queue(ctx)
	return liveJobs(tasks), err
}

// release removes the claim, and what killed tasks were writing.
func release(folder string) error {
	if _, err := os.Stat(claimPath(folder)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return errors.Join(disk.RemovePartials(folder), os.RemoveAll(claimPath(folder)))
}

// AgreeOnSpeedup returns the one automatic speedup of a folder's tasks. Each that
// starts before there is one calls find, and the first to finish sets it for all.
func AgreeOnSpeedup(folder string, find func() (float64, error)) (float64, error) {
	const file = "value"
	dir := filepath.Join(claimPath(folder), "speedup")
	if !disk.Exists(dir) {
		found, err := find()
		if err == nil {
			err = disk.OfferFolder(dir, map[string][]byte{file: fmt.Append(nil, found)})
		}
		if err != nil {
			return 0, err
		}
	}
	text, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(string(text), 64)
}
