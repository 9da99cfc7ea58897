package plan

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/traffic/trace"
)

// clients gives each name in a trace a consumer, in memory that does not grow with
// the number of names.
type clients struct {
	consumers int
	known     map[string]func() (int, error) // by the names of nodes
}

func (n *Network) clients() *clients {
	c := &clients{len(n.Consumers), map[string]func() (int, error){}}
	for _, v := range n.Graph.Nodes {
		for _, name := range []string{v.ID, v.Label} {
			c.known[strings.TrimSpace(name)] = sync.OnceValues(func() (int, error) { return n.FindConsumer(name) })
		}
	}
	return c
}

// find returns the number of the consumer that has the name, or whose router has
// it. Any other name is a client's, whose consumer follows from its hash.
func (c *clients) find(name string) (number int, known bool) {
	if find := c.known[name]; find != nil {
		if number, err := find(); err == nil {
			return number, true
		}
	}
	return int(xxhash.Sum64String(name) % uint64(c.consumers)), false
}

// TraceNotes says how a trace is read on this network, and what in it may surprise.
func (n *Network) TraceNotes(t *trace.Trace) []string {
	name := t.Name()
	extent := fmt.Sprint(t.Requests, " requests")
	if t.Timed {
		extent += fmt.Sprint(" in ", t.Span().Round(time.Microsecond))
	}
	notes := []string{fmt.Sprintf("%s: %s, read as %s", name, extent, t.Layout)}
	for _, note := range t.Notes {
		notes = append(notes, name+": "+note)
	}
	c := n.clients()
	isClient := func(name string) bool {
		_, known := c.find(name)
		return !known
	}
	if i := slices.IndexFunc(t.Consumers, isClient); i >= 0 {
		notes = append(notes, fmt.Sprintf("%s: names such as %q are not the network's consumers, and go to one by their hash", name, t.Consumers[i]))
	}
	if share := 100 * t.Simultaneous / t.Requests; share >= 10 {
		notes = append(notes, fmt.Sprintf("%s: %d%% of the requests have the time of the one before, so they come in bursts and may aggregate", name, share))
	}
	return notes
}
