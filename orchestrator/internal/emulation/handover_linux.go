package emulation

import (
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// replayPatience is added while nodes replay, since they then work as hard as they can,
// all at once, and at last make the content of every cached chunk.
const replayPatience = 5 * time.Minute

func (n *network) Replay(ctx context.Context, journals [][]byte) error {
	defer n.allow(replayPatience)()
	var asked []int
	for i, journal := range journals {
		if len(journal) == 0 {
			continue
		}
		if err := n.members[i].queue(node.Command{Replay: len(journal)}, journal); err != nil {
			return err
		}
		asked = append(asked, i)
	}
	_, err := n.gather(ctx, asked)
	return err
}

func (n *network) TakeOver(ctx context.Context, r *plan.Run, states []tally.State, now time.Duration) error {
	defer n.allow(replayPatience)()
	n.epoch, n.start = clock.Now(), now
	_, err := n.ask(ctx, func(i int) *node.Command {
		return &node.Command{TakeOver: &tally.Handover{State: states[i], ChunkSize: r.ChunkSize, Epoch: n.epoch, At: now}}
	})
	return err
}

// allow gives every node more time to answer, until the function that it returns is called.
func (n *network) allow(more time.Duration) (done func()) {
	for _, p := range n.programs {
		p.slow = more
	}
	return func() { n.allow(0) }
}
