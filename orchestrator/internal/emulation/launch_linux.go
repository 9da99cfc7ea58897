package emulation

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
)

// launch starts a program for each node, or one for each worker's nodes.
func (n *network) launch(ctx context.Context, workers [][]int) error {
	nodes := n.plan.Graph.Nodes
	var names []string
	for k, part := range workers {
		names = append(names, fmt.Sprintf("worker %d of %d, with node %q and %d more,", k+1, len(workers), nodes[part[0]].ID, len(part)-1))
	}
	if workers == nil {
		for i, v := range nodes {
			workers, names = append(workers, []int{i}), append(names, fmt.Sprintf("node %q", v.ID))
		}
	}
	if err := n.startPrograms(ctx, workers, names); err != nil {
		return err
	}
	members := make([]*member, len(nodes))
	for k, part := range workers {
		for number, i := range part {
			members[i] = &member{program: n.programs[k], id: nodes[i].ID, number: number, namespace: ownNamespace(n.programs[k].PID)}
		}
	}
	n.members = members
	return n.spawn(ctx)
}

func ownNamespace(pid int) string { return fmt.Sprintf("/proc/%d/ns/net", pid) }

func (n *network) startPrograms(ctx context.Context, workers [][]int, names []string) error {
	group, alive := errgroup.WithContext(ctx)
	group.SetLimit(n.launcher.AtOnce())
	n.programs = make([]*program, len(names))
	for i, name := range names {
		group.Go(func() error {
			if err := context.Cause(alive); err != nil {
				return err
			}
			p, err := n.launcher.Launch(alive, n.plan.Graph.Nodes[workers[i][0]].ID)
			if err == nil {
				n.programs[i] = &program{Process: p, name: name, replies: json.NewDecoder(p.Control)}
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for _, p := range n.programs {
		greeting, err := p.receive()
		if err != nil {
			return err
		}
		if greeting.Protocol != node.Protocol {
			return fmt.Errorf("cachenet-node speaks %q and cachenet %q; install the two together", greeting.Protocol, node.Protocol)
		}
	}
	return nil
}

// spawn has the workers make a namespace for each node but the first, which has theirs.
func (n *network) spawn(ctx context.Context) error {
	replies, err := n.ask(ctx, func(i int) *node.Command {
		if n.members[i].number == 0 {
			return nil
		}
		return &node.Command{Spawn: true}
	})
	for i, r := range replies {
		if m := n.members[i]; r != nil {
			m.namespace = fmt.Sprintf("/proc/%d/fd/%d", m.PID, r.Namespace)
		}
	}
	return err
}

// FindProgram looks for cachenet-node in $CACHENET_NODE, beside this program, and
// on the PATH.
func FindProgram() (string, error) {
	const name = "cachenet-node"
	if path := os.Getenv("CACHENET_NODE"); path != "" {
		found, err := exec.LookPath(path)
		if err != nil {
			return "", fmt.Errorf("CACHENET_NODE: %w", err)
		}
		return found, nil
	}
	if self, err := os.Executable(); err == nil {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(self), name)); err == nil {
			return path, nil
		}
	}
	if path, err := exec.LookPath(name); err == nil {
		return path, nil
	}
	return "", errors.New(name + " is neither beside cachenet nor on the PATH; `make install` installs both")
}

// LastOutput ends an exit report. It keeps the start of a long output too, where a Go
// program says why it crashed.
func LastOutput(output string) string {
	const head, tail = 12, 8
	if output = strings.TrimSpace(output); output == "" {
		return "; it printed nothing"
	}
	lines := strings.Split(output, "\n")
	if len(lines) > head+tail {
		lines = append(append(lines[:head:head], "..."), lines[len(lines)-tail:]...)
	}
	return "; its last output:\n  " + strings.Join(lines, "\n  ")
}

// identify finds out which cachenet-node is running. All nodes have the same, so one
// is asked, and the others spend no time on it.
func (n *network) identify() (err error) {
	p, m := &n.program, n.members[0]
	if p.Path, err = FindProgram(); err != nil {
		return err
	}
	reply, err := m.ask(node.Command{Identify: true})
	if err != nil {
		return err
	}
	p.Build = cmp.Or(reply.Build, "too old to name its build")
	p.Hash, err = version.HashFile(p.Path)
	return err
}

func (n *network) NodeProgram() backend.NodeProgram { return n.program }
