package docker

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
	"time"
)

// reaperName is the reaper's first argument, and the run is its second.
const reaperName = "cachenet-reaper"

// The reaper is diverted here, so that it works in any program that has this backend.
func init() {
	if len(os.Args) != 2 || os.Args[0] != reaperName {
		return
	}
	if reap(os.Args[1]) != nil {
		os.Exit(1)
	}
	os.Exit(0)
}

// startReaper starts a copy of this program that outlives it, to remove a run's containers.
// Two kinds would not go by themselves: one that was created and not yet started,
// and one whose program is stopped.
func startReaper(run string) (stop func() error, err error) {
	cmd := &exec.Cmd{
		Path: "/proc/self/exe", Args: []string{reaperName, run}, Dir: "/",
		// What is sent to our process group or terminal must not end it too.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}
	// The command holds the pipe open, until Wait or this process's death.
	_, err = cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("start %s: %w", reaperName, err)
	}
	return func() error {
		err := cmd.Process.Kill()
		_ = cmd.Wait() // it reports the signal
		return err
	}, nil
}

// reap waits for the end of standard input. It then goes on until it has found
// nothing for a while, since the engine may still be carrying out a dead client's
// requests.
func reap(run string) error {
	const quiet = 5 * time.Second
	if _, err := io.Copy(io.Discard, os.Stdin); err != nil {
		return err
	}
	ctx := context.Background()
	e, err := connect(ctx)
	if err != nil {
		return err
	}
	for found, failures := time.Now(), 0; time.Since(found) < quiet && failures < 10; time.Sleep(quiet / 20) {
		var removed int
		if removed, err = e.removeRun(ctx, run); err != nil {
			failures++
		}
		if removed > 0 {
			found = time.Now()
		}
	}
	return errors.Join(err, e.Close())
}
