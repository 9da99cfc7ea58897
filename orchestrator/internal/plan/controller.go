package plan

import (
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/tally"
)

// Controller decides what the caches hold, at each multiple of a period on the policies' clock.
type Controller interface {
	Period() time.Duration
	// Decide takes the routers' reports and returns what each is to hold, both by node. Nil
	// stands for no report, and for no change.
	Decide(ctx context.Context, now time.Duration, reports []*tally.Report) ([][]tally.Chunk, error)
}

// NextTurn returns when a controller, which may be nil, next decides: at a time since the start
// of the phase that is not before the given one, or eventq.Never.
func (p *Phase) NextTurn(c Controller, earliest time.Duration) time.Duration {
	if c == nil {
		return eventq.Never
	}
	period := c.Period()
	if turn := max((p.From+earliest+period-1)/period, 1)*period - p.From; turn < p.Span {
		return turn
	}
	return eventq.Never
}
