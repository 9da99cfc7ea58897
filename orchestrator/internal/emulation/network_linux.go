package emulation

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/machine"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

type network struct {
	plan     *plan.Network
	run      *plan.Run // the last that was configured
	speedup  float64
	launcher Launcher
	programs []*program
	members  []*member
	program  backend.NodeProgram
	shaper   string
	shapes   []link.Shape // by link, as they are now

	sendBuffer  int  // the bytes that a node's socket may have in a queue
	netemQueues bool // netem is put before the queues that are too long for that

	epoch, start time.Duration // a reading of the clock, and the experiment time then
	before       [][]reading   // the kernel's counters at the start of the phase
	elapsed      time.Duration // of the phase, until the consumers had finished
	cpu          time.Duration // used by the nodes in that time
	quota        *machine.CPU  // what they could have used
	throttled    time.Duration // for which that stopped them
	missing      int64         // frames that had been sent and not received when last at rest
	watched      int           // checks made on nodes
	drain        *drain        // nil unless a phase with a request log is under way

	turns, lateTurns int // of a controller, in the phase
}

// Build starts the node programs, and wires, proves and shapes the links. Workers holds the
// nodes of each program, in ascending order, or is nil for a program for each node. The
// launcher is closed with the network, or at once if that fails.
func Build(ctx context.Context, launcher Launcher, p *plan.Network, workers [][]int, speedup float64) (backend.Network, error) {
	n := &network{plan: p, speedup: speedup, launcher: launcher}
	for _, l := range p.Links {
		n.shapes = append(n.shapes, l.Shape)
	}
	if err := n.build(ctx, workers); err != nil {
		return nil, errors.Join(err, n.Close())
	}
	return n, nil
}

func (n *network) build(ctx context.Context, workers [][]int) (err error) {
	if err := n.launch(ctx, workers); err != nil {
		return err
	}
	if err := n.identify(); err != nil {
		return err
	}
	if n.shaper, err = n.chooseShaper(); err != nil {
		return n.diagnose(ctx, err)
	}
	if err := n.prepareQueues(); err != nil {
		return n.diagnose(ctx, err)
	}
	if err := n.checkLines(); err != nil {
		return err
	}
	if err := n.inEach(ctx, n.createLinks); err != nil {
		return err
	}
	if err := n.inEach(ctx, n.raiseLinks); err != nil {
		return err
	}
	if err := n.attach(ctx); err != nil {
		return err
	}
	// Links are proven, and the probes gone, before any can lose or hold a frame.
	if err := n.probeLinks(ctx); err != nil {
		return err
	}
	if err := n.releaseLinks(ctx); err != nil || !n.kernelShapes() {
		return err
	}
	return n.inEach(ctx, n.shapeLinks)
}

func (n *network) Shaper() string { return n.shaper }

func (n *network) Close() error {
	n.stopGuests()
	return n.launcher.Close()
}

func (n *network) Configure(ctx context.Context, r *plan.Run) error {
	if err := errors.Join(n.restore(ctx), n.startGuests(ctx, r)); err != nil {
		return err
	}
	n.run, n.epoch, n.start = r, clock.Now(), 0
	for i, m := range n.members {
		m.show = func(printed tally.Printed) { r.Show(map[int]tally.Printed{i: printed}) }
	}
	_, err := n.ask(ctx, func(i int) *node.Command {
		return &node.Command{Configure: &node.Setup{Config: r.Configs[i], Speedup: n.speedup, Epoch: n.epoch, Lines: n.lines(i)}}
	})
	return err
}

func (n *network) Collect(ctx context.Context) ([]tally.Node, *tally.Host, error) {
	replies, err := n.askAll(ctx, node.Command{Collect: true})
	if err != nil {
		return nil, nil, err
	}
	after, err := n.readKernel(ctx)
	if err != nil {
		return nil, nil, err
	}
	counts := make([]tally.Node, len(replies))
	host := &tally.Host{Elapsed: n.elapsed, Quota: n.quota.Cores, Throttled: n.throttled, Turns: n.turns, LateTurns: n.lateTurns}
	if n.plan.Workers != experiment.WorkerPerNode {
		// A worker is one thread.
		host.Workers, host.Quota = len(n.programs), min(host.Quota, float64(len(n.programs)))
	}
	host.Cores = int(math.Ceil(host.Quota))
	for i, r := range replies {
		counts[i] = *r.Tally
		host.CPU += r.CPU
		for face := range counts[i].Faces {
			after[i][face].addSince(&n.before[i][face], &counts[i].Faces[face].Wire)
			if n.plan.Commands[i] != "" {
				countGuest(&counts[i].Faces[face])
			}
		}
	}
	host.Draining = host.CPU - n.cpu
	return counts, host, nil
}
