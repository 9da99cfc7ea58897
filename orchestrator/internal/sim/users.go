package sim

import (
	"context"
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// checkScripts passes on what the routers' scripts have printed, and returns the first mistake.
func (n *network) checkScripts() (mistake error) {
	if !n.run.Scripted {
		return nil
	}
	var printed map[int]tally.Printed
	for i := range n.nodes {
		lines, err := n.nodes[i].Output()
		if err != nil && mistake == nil {
			mistake = fmt.Errorf("router %q: %w", n.run.Graph.Nodes[i].ID, err)
		}
		if lines.Lines != nil {
			if printed == nil {
				printed = map[int]tally.Printed{}
			}
			printed[i] = lines
		}
	}
	n.run.Show(printed)
	return mistake
}

// consult gives the controller its turn. No simulated time passes meanwhile.
func (n *network) consult(ctx context.Context, p *plan.Phase, at time.Duration) error {
	reports := make([]*tally.Report, len(n.nodes))
	for i := range n.nodes {
		reports[i] = n.nodes[i].Report()
	}
	placements, err := n.run.Controller.Decide(ctx, p.From+at, reports)
	for i, chunks := range placements {
		if chunks != nil {
			n.nodes[i].Place(chunks)
		}
	}
	return err
}
