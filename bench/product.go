//go:build linux

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/cachenet/cachenet/orchestrator"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/results"
	"github.com/cachenet/cachenet/topo"
)

// command prepares a program that ends with this one.
func (b *bench) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(b.ctx, name, args...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	return cmd
}

func (b *bench) cachenet(verb string, settings ...string) *exec.Cmd {
	args := []string{verb}
	for _, s := range settings {
		args = append(args, "--set", s)
	}
	return b.command(b.program, args...)
}

// output runs a command, and explains a failure with what it printed.
func output(cmd *exec.Cmd) ([]byte, error) {
	out, err := cmd.Output()
	if exit := new(exec.ExitError); errors.As(err, &exit) {
		err = fmt.Errorf("%s: %w\n%s", filepath.Base(cmd.Path), err, exit.Stderr)
	}
	return out, err
}

// outcome is a finished run, and what the whole command took.
type outcome struct {
	*results.Run
	wall, cpu time.Duration
	peak      float64 // bytes of the orchestrator's memory
}

// resetPeak lowers this program's peak memory to what it needs now. Linux starts a child's
// peak at its parent's, so an earlier row could otherwise hide it.
func resetPeak() error {
	debug.FreeOSMemory()
	return os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

// run makes one run. If watch is not nil, it is called meanwhile with the process ID.
func (b *bench) run(watch func(pid int) error, settings ...string) (*outcome, error) {
	folder := filepath.Join(b.scratch, "results")
	if err := os.RemoveAll(folder); err != nil {
		return nil, err
	}
	var complaints bytes.Buffer
	cmd := b.cachenet("run", settings...)
	cmd.Args, cmd.Stderr = append(cmd.Args, "--out", folder), &complaints
	if err := resetPeak(); err != nil {
		return nil, err
	}
	began := time.Now()
	err := cmd.Start()
	if err != nil {
		return nil, err
	}
	if watch != nil {
		err = watch(cmd.Process.Pid)
	}
	if err := errors.Join(err, cmd.Wait()); err != nil {
		return nil, fmt.Errorf("cachenet run with %v: %w\n%s", settings, err, &complaints)
	}
	state, wall := cmd.ProcessState, time.Since(began)
	runs, err := results.Read(folder)
	if err != nil {
		return nil, err
	}
	return &outcome{Run: runs[0], wall: wall, cpu: state.UserTime() + state.SystemTime(), peak: 1024 * float64(state.SysUsage().(*syscall.Rusage).Maxrss)}, nil
}

// served is run, for a figure that would mean nothing had any request failed.
func (b *bench) served(watch func(pid int) error, settings ...string) (*outcome, error) {
	o, err := b.run(watch, settings...)
	if err == nil && o.Metrics["failed"] > 0 {
		err = fmt.Errorf("%v requests failed with %v", o.Metrics["failed"], settings)
	}
	return o, err
}

// up builds a network, calls visit with the orchestrator's process ID once every
// link is proven and every router runs, and takes the network down.
func (b *bench) up(visit func(pid int) error, settings ...string) error {
	cmd := b.cachenet("up", settings...)
	prompt, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	notes, err := cmd.StderrPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	var said strings.Builder
	for lines := bufio.NewScanner(io.TeeReader(notes, &said)); lines.Scan(); {
		if strings.Contains(lines.Text(), " is up: ") {
			err = errors.Join(visit(cmd.Process.Pid), prompt.Close())
		}
	}
	if err := errors.Join(err, cmd.Wait()); err != nil {
		return fmt.Errorf("cachenet up with %v: %w\n%s", settings, err, &said)
	}
	return nil
}

// isp returns Cogent's network or, without a copy of the Topology Zoo, a generated one.
func (b *bench) isp() string {
	if os.Getenv("CACHENET_ZOO") == "" || b.short {
		return "isp"
	}
	return "zoo,name=Cogentco"
}

// network returns the settings of a meshed network of an odd number of nodes:
// as many consumers as routers, and a producer.
func network(nodes int) []string {
	return []string{fmt.Sprintf("topology=barabasi-albert,routers=%d", nodes/2), "consumers=all", "producers=core,count=1"}
}

// graph returns the network that the settings describe.
func graph(settings []string) (*topo.Graph, error) {
	var overrides []experiment.Override
	for _, s := range settings {
		key, value, _ := strings.Cut(s, "=")
		overrides = append(overrides, experiment.Override{Key: key, Values: []string{value}})
	}
	e, err := experiment.Load("", overrides)
	if err != nil {
		return nil, err
	}
	return orchestrator.Graph(e.Runs[0])
}
