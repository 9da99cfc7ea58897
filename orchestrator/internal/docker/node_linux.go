package docker

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/containerd/errdefs"
	"github.com/docker/docker/api/types/container"

	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
)

var errExited = errors.New("the container has exited")

// node is the container of one node.
type node struct {
	engine *engine
	id     string
	memory int64 // its limit, or 0

	control     *attachment
	exit        <-chan container.WaitResponse
	exitUnknown <-chan error
	stopWaiting context.CancelFunc
}

func (n *node) create(ctx context.Context, name string, config *container.Config, host container.HostConfig) error {
	created, err := n.engine.ContainerCreate(ctx, config, &host, nil, nil, name)
	n.id = created.ID
	// An engine that cannot apply a limit only warns, and the results would not say.
	if err == nil && (host.Memory > 0 || host.NanoCPUs > 0) {
		for _, warning := range created.Warnings {
			if strings.Contains(warning, "discarded") {
				return fmt.Errorf("the engine cannot apply docker.cpus or docker.memory: %s", warning)
			}
		}
	}
	return err
}

// start returns the ID of the container's process. It listens first, since a
// container that exits is gone at once, with its output and its status.
func (n *node) start(ctx context.Context) (pid int, err error) {
	stream, err := n.engine.ContainerAttach(ctx, n.id, container.AttachOptions{Stream: true, Stdin: true, Stdout: true, Stderr: true})
	if err != nil {
		return 0, err
	}
	n.control = attach(stream.Conn, stream.Reader)
	var life context.Context
	life, n.stopWaiting = context.WithCancel(context.Background())
	n.exit, n.exitUnknown = n.engine.ContainerWait(life, n.id, container.WaitConditionNextExit)
	if err := n.engine.ContainerStart(ctx, n.id, container.StartOptions{}); err != nil {
		return 0, err
	}

	// The engine hears of an exit a moment after the process is gone.
	for range 20 {
		about, err := n.engine.ContainerInspect(ctx, n.id)
		switch {
		case errdefs.IsNotFound(err) || (err == nil && !about.State.Running):
			return 0, errExited
		case err != nil:
			return 0, err
		case n.holds(about.State.Pid):
			return about.State.Pid, nil
		}
		time.Sleep(100 * time.Millisecond)
	}
	return 0, errors.New("its process is not one of this host's, as when the engine is in a virtual machine " +
		"or cachenet in a container: run cachenet beside the engine, or use --backend netns")
}

// holds reports whether a process is in the container. If the engine's process IDs
// are not ours, wiring by them would change some stranger's network.
func (n *node) holds(pid int) bool {
	groups, err := os.ReadFile(fmt.Sprintf("/proc/%d/cgroup", pid))
	return err == nil && bytes.Contains(groups, []byte(n.id))
}

func (n *node) exitReport() string {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	output, ended := n.control.drain(time.Second)
	if !ended {
		_ = n.engine.ContainerKill(ctx, n.id, "KILL") // whether it worked shows below
		output, _ = n.control.drain(time.Second)
	}
	var ending string
	select {
	case exit := <-n.exit:
		ending = fmt.Sprint("exit status ", exit.StatusCode)
		if exit.StatusCode == 128+int64(syscall.SIGKILL) {
			ending = "signal: killed"
			// At its limit a node is killed by the kernel, or stalls until it counts as hung.
			if n.memory > 0 {
				ending += " (docker.memory may be too small)"
			}
		}
	case err := <-n.exitUnknown:
		ending = fmt.Sprintf("the Docker engine no longer answers (%v)", err)
	case <-ctx.Done():
		ending = "the Docker engine does not say how it ended"
	}
	return ending + emulation.LastOutput(output)
}

// detach ends the program's input, upon which it exits.
func (n *node) detach() {
	if n.control != nil {
		n.stopWaiting()
		n.control.close()
	}
}
