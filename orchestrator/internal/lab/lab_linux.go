package lab

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cachenet/cachenet/internal/sanitize"
	"github.com/cachenet/cachenet/node"
	"github.com/cachenet/cachenet/orchestrator/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/backend"
	"github.com/cachenet/cachenet/orchestrator/internal/emulation"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// lab is a network that is up.
type lab struct {
	*plan.Run
	life    context.Context // ends with the lab, and its commands with it
	jobs    sync.WaitGroup
	visited atomic.Bool // a command has run in some node

	mu     sync.Mutex
	live   emulation.Live
	faults *plan.Faults
	starts int
}

// Run takes commands from standard input for a configured network, until that ends
// or asks to. The given links are captured meanwhile.
func Run(ctx context.Context, network backend.Network, r *plan.Run, captured []int) (err error) {
	live, ok := network.(emulation.Live)
	if !ok {
		return errors.New("only an emulated network can be explored")
	}
	if err := live.Start(ctx, r.Idle()); err != nil {
		return err
	}
	// From here on Ctrl-C belongs to the prompt, which ends the lab on other signals.
	life, end := context.WithCancelCause(context.WithoutCancel(ctx))
	l := &lab{Run: r, life: life, live: live, faults: r.Faults()}
	defer l.jobs.Wait()
	defer end(nil)
	for _, link := range captured {
		if err := l.capture(link, end); err != nil {
			return err
		}
	}
	name, err := l.serve()
	if err != nil {
		return err
	}
	l.jobs.Go(func() { end(l.monitor()) })
	fmt.Fprintf(os.Stderr, "%s is up: %s\n", sanitize.Text(name), r.Graph.Summary())
	return l.commandLoop()
}

func (l *lab) ask(i int, c node.Command) (*node.Reply, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.live.Ask(i, c)
}

// monitor checks on a few nodes at a time, and routes the prefixes that applications
// have registered.
func (l *lab) monitor() error {
	const atOnce, pause = 50, 100 * time.Millisecond
	for next := 0; emulation.Sleep(l.life, pause) == nil; {
		for range min(atOnce, len(l.Ports)) {
			if err := l.checkOn(next); err != nil {
				return err
			}
			next = (next + 1) % len(l.Ports)
		}
	}
	return nil
}

func (l *lab) checkOn(i int) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	// Unless there can be applications, or a script's output, a node is left asleep.
	if !l.visited.Load() && !l.Scripted && l.live.Alive(i) {
		return nil
	}
	r, err := l.live.Ask(i, node.Command{})
	if err != nil || !l.faults.Announce(i, r.Registered) {
		return err
	}
	return l.live.Apply(context.Background(), l.faults.Reroute())
}

// applyEvent applies an event, and returns once routes have followed. It is not
// left half done, so it takes no context.
func (l *lab) applyEvent(e *experiment.Event) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	shapes := slices.Clone(l.faults.Shapes)
	effect, err := l.faults.Apply(e)
	if err != nil {
		return UsageError{err}
	}
	// Our nodes are the first to hear of a cut, and the last to hear of its end.
	if e.Do == "up" {
		err = l.plug(e, true)
	}
	if err = errors.Join(err, l.live.Apply(context.Background(), effect)); e.Do == "down" {
		err = errors.Join(err, l.plug(e, false))
	}
	if err != nil {
		l.faults.Shapes = shapes // the host may refuse one
		return err
	}
	time.Sleep(time.Duration(float64(l.Settings.Reroute) / l.Settings.Speedup))
	return l.live.Apply(context.Background(), l.faults.Reroute())
}

func (l *lab) plug(e *experiment.Event, up bool) error {
	link, err := l.FindLink([2]string(e.Link))
	if err != nil {
		return err
	}
	return l.live.Plug(link, up)
}
