package strategy

import (
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/node/policy"
)

func init() {
	dir := spec.Text("dir", "", "the folder that it runs in; by default that of the experiment file")
	dir.Incidental = true
	Register(policy.Info{
		Name:    "controller",
		Summary: "Your own program sees every router's requests, and says what each should hold",
		Params: []policy.Param{
			spec.Text("command", "", "the program, as a line for the shell"),
			policy.Duration("period", time.Second, "the experiment time between its decisions"),
			policy.Duration("timeout", time.Minute, "the real time that it may take to answer"),
			dir,
		},
		Categories: []string{spec.Reference},
	}, Kind{New: func(r *Router, _ policy.Values) Strategy {
		return &controlled{router: r, index: map[tally.Chunk]int{}}
	}})
}

// controlled is the routers' half of a controller. Its reports and placements travel over
// the testbed's control channel, and so cost the network nothing.
type controlled struct {
	Base
	router *Router
	wanted map[tally.Chunk]bool // nil until the first placement
	asked  []tally.Asked        // in this period
	index  map[tally.Chunk]int  // in asked
}

func reported(c ndn.Chunk) tally.Chunk { return tally.Chunk{Object: c.Object, Segment: c.Segment} }

func (c *controlled) count(r *Request) *tally.Asked {
	chunk := reported(r.Chunk)
	i, seen := c.index[chunk]
	if !seen {
		i, c.asked = len(c.asked), append(c.asked, tally.Asked{Chunk: chunk})
		c.index[chunk] = i
	}
	c.asked[i].Requests++
	return &c.asked[i]
}

func (c *controlled) Hit(r *Request) { c.count(r).Hits++ }

func (c *controlled) Miss(r *Request) { c.count(r) }

func (c *controlled) Keep(d *Delivery) bool { return c.wanted[reported(d.Chunk)] }

// Report ends a period.
func (c *controlled) Report() *tally.Report {
	report := &tally.Report{Asked: c.asked, Placed: c.wanted != nil}
	for item := range c.router.Residents {
		chunk, _ := ndn.Name(item.Name).Chunk()
		report.Residents = append(report.Residents, reported(chunk))
	}
	c.asked = nil
	clear(c.index)
	return report
}

// Place drops the residents that are no longer wanted. The others are stored as they pass.
func (c *controlled) Place(chunks []tally.Chunk) {
	c.wanted = make(map[tally.Chunk]bool, len(chunks))
	for _, chunk := range chunks {
		c.wanted[chunk] = true
	}
	for item := range c.router.Residents {
		if chunk, _ := ndn.Name(item.Name).Chunk(); !c.wanted[reported(chunk)] {
			c.router.Cache.Drop(item.Key)
		}
	}
}

func (c *controlled) Table() (entries, bytes int) {
	const keyAndCounts = 16
	entries = len(c.wanted) + len(c.asked)
	return entries, entries * keyAndCounts
}
