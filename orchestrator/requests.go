package orchestrator

import (
	"context"
	"fmt"
	"io"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/requestlog"
)

// playLogged plays a phase, and writes its requests to m.log. It stops at the first
// failure to write, since a log that lacks rows would give wrong figures.
func (m *measurement) playLogged(ctx context.Context, phase *plan.Phase) error {
	var names []string
	for _, v := range m.warmup.plan.Graph.Nodes {
		names = append(names, v.ID)
	}
	log := requestlog.NewWriter(m.log, names)
	playing, stop := context.WithCancel(ctx)
	defer stop()
	phase.Log = func(consumer int, r tally.Request) {
		if log.Add(consumer, r) != nil {
			stop()
		}
	}
	played := m.network.Play(playing, phase, m.progress)
	var err error
	if m.logged, err = log.Close(); err == nil {
		_, err = m.log.Seek(0, io.SeekStart)
	}
	if err != nil {
		return fmt.Errorf("write the request log: %w", err)
	}
	m.Log = m.log
	return played
}

// checkLog refuses a request log that does not have every request that was counted.
func (m *measurement) checkLog() error {
	var ended int64
	for i := range m.Nodes {
		if c := m.Nodes[i].Consumer; c != nil {
			ended += c.Satisfied() + c.Failed
		}
	}
	if m.log != nil && m.logged != ended {
		return fmt.Errorf("the request log has %d rows, but %d requests ended", m.logged, ended)
	}
	return nil
}
