package docker

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"regexp"
	"runtime"
	"strings"
	"sync"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/network"

	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Ready implements backend.Backend.
func (Backend) Ready() error {
	_, err := Examine(context.Background())
	if err == nil {
		_, err = emulation.FindProgram()
	}
	return err
}

// Build implements backend.Backend.
func (Backend) Build(ctx context.Context, n *plan.Network, speedup float64) (backend.Network, error) {
	e, err := connect(ctx)
	if err != nil {
		return nil, err
	}
	l := &launcher{engine: e, run: strings.ToLower(rand.Text()[:10])}
	if err := l.prepare(ctx, n.Docker); err != nil {
		return nil, errors.Join(err, e.Close())
	}
	return emulation.Build(ctx, l, n, nil, speedup)
}

// launcher starts node programs in containers. When this process dies, their
// standard input ends, so they exit and the engine removes them.
type launcher struct {
	engine     *engine
	run        string // the value of runLabel
	owner      owner
	stopReaper func() error
	config     container.Config
	host       container.HostConfig

	mu    sync.Mutex
	nodes []*node
}

func (l *launcher) prepare(ctx context.Context, settings experiment.Docker) error {
	file, err := emulation.FindProgram()
	if err != nil {
		return err
	}
	p, err := loadProgram(file)
	if err != nil {
		return err
	}
	l.config = container.Config{
		Entrypoint: p.command, Env: []string{"GOMAXPROCS=1"}, User: "65534:65534", WorkingDir: "/",
		AttachStdin: true, AttachStdout: true, AttachStderr: true, OpenStdin: true, StdinOnce: true,
		Healthcheck: &container.HealthConfig{Test: []string{"NONE"}},
		// The container still gets a namespace, but the engine keeps out of it.
		NetworkDisabled: true,
	}
	l.host = container.HostConfig{
		AutoRemove: true, NetworkMode: network.NetworkNone, LogConfig: container.LogConfig{Type: "none"},
		CapDrop: []string{"ALL"}, SecurityOpt: []string{"no-new-privileges"}, ReadonlyRootfs: true,
		Resources: container.Resources{
			NanoCPUs: int64(math.Round(settings.CPUs * 1e9)), Memory: settings.Memory, MemorySwap: settings.Memory,
		},
	}
	if settings.Image == "" {
		l.config.Image, err = l.engine.ownImage(ctx, p)
	} else if l.config.Image, err = l.engine.usersImage(ctx, settings.Image); err == nil {
		l.host.Mounts, err = p.mounts()
	}
	if err != nil {
		return err
	}
	if l.owner, err = self(); err != nil {
		return err
	}
	l.stopReaper, err = startReaper(l.run)
	return err
}

func (*launcher) AtOnce() int    { return min(2*runtime.NumCPU(), 16) }
func (*launcher) Confined() bool { return true }

var unfitForNames = regexp.MustCompile(`[^\w.-]+`)

// Launch sees its requests through even if ctx is cancelled. The engine would
// too, and might make a container after Close had looked for it.
func (l *launcher) Launch(ctx context.Context, name string) (*emulation.Process, error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	n := &node{engine: l.engine, memory: l.host.Memory}
	l.mu.Lock()
	title := fmt.Sprintf("%s%d-%.40s", namePrefix(l.run), len(l.nodes), unfitForNames.ReplaceAllString(name, "_"))
	l.nodes = append(l.nodes, n)
	l.mu.Unlock()

	config := l.config
	config.Labels = map[string]string{runLabel: l.run, ownerLabel: l.owner.String(), nodeLabel: name}
	pid, err := 0, n.create(ctx, title, &config, l.host)
	if err == nil {
		pid, err = n.start(ctx)
	}
	switch {
	case errors.Is(err, errExited):
		return nil, fmt.Errorf("node %q died: %s", name, n.exitReport())
	case err != nil:
		return nil, fmt.Errorf("start the container of node %q: %w", name, err)
	}
	return &emulation.Process{PID: pid, Control: n.control, ExitReport: n.exitReport}, nil
}

func (l *launcher) Close() error {
	for _, n := range l.nodes {
		n.detach()
	}
	_, err := l.engine.removeRun(context.Background(), l.run)
	if err != nil {
		err = fmt.Errorf("%w; `cachenet clean` removes what is left", err)
	}
	return errors.Join(err, l.stopReaper(), l.engine.Close())
}
