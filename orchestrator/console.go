package orchestrator

import (
	"cmp"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/internal/words"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// A run's scripts and controller may print a burst of lines, and then so many a second.
const consoleBurst, consoleRate = 100, 5

// console shows what users' policies print in one run.
type console struct {
	note   func(string)
	prefix string

	mu      sync.Mutex
	allowed float64 // lines
	at      time.Time
	dropped int
}

// newConsole returns the console to which a run's scripts now print.
func newConsole(r *plan.Run, prefix string, note func(string)) *console {
	c := &console{note: note, prefix: prefix, allowed: consoleBurst, at: time.Now()}
	r.Printed = func(byNode map[int]tally.Printed) { c.showScripts(r, byNode) }
	return c
}

func (c *console) showScripts(r *plan.Run, byNode map[int]tally.Printed) {
	type line struct {
		tally.Line
		node int
	}
	var lines []line
	for i, printed := range byNode {
		for _, l := range printed.Lines {
			lines = append(lines, line{l, i})
		}
		c.mu.Lock()
		c.dropped += printed.Dropped
		c.mu.Unlock()
	}
	slices.SortStableFunc(lines, func(a, b line) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.node, b.node)) })
	for _, l := range lines {
		c.show(fmt.Sprintf("%s at %.3fs: %s", r.Graph.Nodes[l.node].ID, l.At.Seconds(), l.Text))
	}
}

func (c *console) show(line string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := time.Now()
	c.allowed, c.at = min(c.allowed+consoleRate*now.Sub(c.at).Seconds(), consoleBurst), now
	if c.allowed < 1 {
		c.dropped++
		return
	}
	c.allowed--
	c.note(c.prefix + line)
}

// close says what was left out.
func (c *console) close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.dropped > 0 {
		c.note(fmt.Sprintf("%s%s of output left out; after the first %d, %d a second are shown", c.prefix, words.Count(c.dropped, "more line"), consoleBurst, consoleRate))
	}
}
