// Package controller runs a user's program that decides what the caches hold, and speaks
// with it in lines of JSON.
package controller

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// Controller is the program of one run. It implements plan.Controller.
type Controller struct {
	Measuring bool // the warm-up is over

	plan    *plan.Run
	program *program
	show    func(line string)
	period  time.Duration
	routers map[string]int  // the nodes that it directs, by ID
	placed  [][]tally.Chunk // by node, for a router that restarts
	unsent  []byte          // the first line, which waits for the second
	answers int
}

// Start starts the program of a run with the given number. Each line of its standard
// error is passed to show.
func Start(r *plan.Run, number int, show func(line string)) (*Controller, error) {
	strategy := r.Settings.Cache.Strategy
	v := strategy.Values()
	c := &Controller{plan: r, show: show, period: v.Duration("period"), routers: map[string]int{}, placed: make([][]tally.Chunk, len(r.Caches))}
	for i, cache := range r.Caches {
		if cache.Strategy != nil && cache.Strategy.Name() == strategy.Name() {
			c.routers[r.Graph.Nodes[i].ID] = i
		}
	}
	first, err := json.Marshal(describe(r, number, c.period))
	if err != nil {
		return nil, err
	}
	// A chunk's name, a router's ID and their punctuation are far shorter than this.
	longest := 1<<20 + 1024*len(r.Caches)
	for _, cache := range r.Caches {
		longest += 64 * cache.Size
	}
	c.unsent = fmt.Appendf(nil, "%s\n", first)
	if c.program, err = start(v.Text("command"), v.Text("dir"), v.Duration("timeout"), longest, show); err != nil {
		return nil, fmt.Errorf("start the controller: %w", err)
	}
	return c, nil
}

// Period implements plan.Controller.
func (c *Controller) Period() time.Duration { return c.period }

// Decide implements plan.Controller.
func (c *Controller) Decide(ctx context.Context, now time.Duration, reports []*tally.Report) ([][]tally.Chunk, error) {
	q := question{now.Seconds(), c.Measuring, map[string]routerReport{}}
	for i, r := range reports {
		if r != nil {
			q.Routers[c.plan.Graph.Nodes[i].ID] = newReport(r)
		}
	}
	line, err := json.Marshal(q)
	if err != nil {
		return nil, err
	}
	answer, err := c.program.ask(ctx, fmt.Appendf(c.unsent, "%s\n", line))
	if c.unsent = nil; err != nil {
		return nil, c.program.explain(err)
	}
	placements, err := c.readAnswer(answer)
	if err != nil {
		return nil, c.program.explain(fmt.Errorf("answered %.200q at %v: %w", answer, now, err))
	}
	for i, chunks := range placements {
		if chunks != nil {
			c.placed[i] = chunks
		} else if reports[i] != nil && !reports[i].Placed {
			placements[i] = c.placed[i]
		}
	}
	c.answers++
	return placements, nil
}

// Finish lets the program end by itself, as it should once its input has. It reports what
// makes the run's figures meaningless.
func (c *Controller) Finish(ctx context.Context) error {
	if c.answers == 0 {
		return fmt.Errorf("the run was over before the controller's first period of %v; shorten that", c.period)
	}
	extra, err := c.program.finish(ctx)
	if extra != nil {
		return c.program.explain(fmt.Errorf("wrote %.200q after its last answer, so its answers may have been out of step; the first line of its input takes none", extra))
	}
	if errors.Is(err, errSilent) {
		return c.program.explain(errors.New("did not end when its input did"))
	}
	if err == nil && !c.program.cmd.ProcessState.Success() {
		c.show(fmt.Sprintf("warning: it ended with %v after its last answer", c.program.cmd.ProcessState))
	}
	return err
}

// Close ends the program and all that it started.
func (c *Controller) Close() { c.program.kill() }
