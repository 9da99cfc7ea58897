package emulation

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node"
)

// patience is how long a node may take to answer before it counts as hung.
const patience = 5 * time.Second

// Launcher starts node programs, each in a new network namespace. They must end
// when this process does, however that happens.
type Launcher interface {
	// Launch starts a program, and is told the name of its first node.
	Launch(ctx context.Context, name string) (*Process, error)
	// AtOnce is how many calls of Launch may be under way together.
	AtOnce() int
	// Confined reports whether the programs have none of this process's capabilities.
	Confined() bool
	// Close ends every program, and waits for it.
	Close() error
}

// Process is a running node program.
type Process struct {
	PID     int
	Control Conn
	// ExitReport ends the program if need be, and says how it ended and what it
	// printed last.
	ExitReport func() string
}

// Conn is a node program's control channel.
type Conn interface {
	io.ReadWriter
	SetDeadline(t time.Time) error
}

// program is a node program, which runs one node or, as a worker, many.
type program struct {
	*Process
	name    string // for errors
	replies *json.Decoder
	slow    time.Duration // what the command in hand may take beyond patience

	queued   bytes.Buffer // commands that are yet to be sent
	commands int          // how many
}

// member is a node of the network.
type member struct {
	*program
	id        string
	number    int    // among its program's nodes
	namespace string // a path that opens it
	guest     *guest // runs in its place, if not nil
	show      func(tally.Printed)
}

// queue adds a command for the node, and the bytes that follow it, to those to be sent.
func (m *member) queue(c node.Command, payload []byte) error {
	c.Node = m.number
	m.commands++
	err := json.NewEncoder(&m.queued).Encode(c)
	m.queued.Write(payload)
	return err
}

// flush sends the queued commands. Several are sent in the background, since their
// replies must be read meanwhile.
func (p *program) flush() error {
	text, commands := p.queued.Bytes(), p.commands
	if p.queued, p.commands = (bytes.Buffer{}), 0; commands == 0 {
		return nil
	}
	err := p.Control.SetDeadline(time.Now().Add(patience + p.slow))
	if commands > 1 {
		go func() { _, _ = p.Control.Write(text) }() // if it fails, so does reading the replies
	} else if err == nil {
		_, err = p.Control.Write(text)
	}
	return p.explain(err)
}

func (p *program) receive() (*node.Reply, error) {
	r := new(node.Reply)
	if err := errors.Join(p.Control.SetDeadline(time.Now().Add(patience+p.slow)), p.replies.Decode(r)); err != nil {
		return nil, p.explain(err)
	}
	return r, nil
}

func (m *member) receive() (*node.Reply, error) {
	r, err := m.program.receive()
	if err != nil {
		return nil, err
	}
	if r.Printed.Lines != nil {
		m.show(r.Printed)
	}
	switch {
	case r.Error != "":
		return nil, fmt.Errorf("node %q: %s", m.id, r.Error)
	case r.Mistake != "":
		return nil, fmt.Errorf("router %q: %s", m.id, r.Mistake)
	}
	return r, nil
}

// ask gives the node a command, and waits for the reply.
func (m *member) ask(c node.Command) (*node.Reply, error) {
	if err := m.checkGuest(); err != nil {
		return nil, err
	}
	if err := cmp.Or(m.queue(c, nil), m.flush()); err != nil {
		return nil, err
	}
	return m.receive()
}

func (m *member) status() (*node.Reply, error) { return m.ask(node.Command{}) }

// explain turns a broken control channel into what became of the program.
func (p *program) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("%s hangs: no answer for %v; %s", p.name, patience+p.slow, p.ExitReport())
	}
	return fmt.Errorf("%s died: %s", p.name, p.ExitReport())
}

// ask sends each node its command, skipping those for which it is nil, and then
// gathers the replies.
func (n *network) ask(ctx context.Context, command func(i int) *node.Command) ([]*node.Reply, error) {
	var asked []int
	for i, m := range n.members {
		if c := command(i); c != nil {
			if err := m.queue(*c, nil); err != nil {
				return nil, err
			}
			// A program of one node can start at once, and its command need not be kept.
			if asked = append(asked, i); len(n.programs) == len(n.members) {
				if err := m.flush(); err != nil {
					return nil, err
				}
			}
		}
	}
	return n.gather(ctx, asked)
}

// gather sends what is queued, and returns by node the replies of those that were asked.
func (n *network) gather(ctx context.Context, asked []int) ([]*node.Reply, error) {
	for _, i := range asked {
		if err := n.members[i].flush(); err != nil {
			return nil, err
		}
	}
	replies := make([]*node.Reply, len(n.members))
	for _, i := range asked {
		err := context.Cause(ctx)
		if err == nil {
			replies[i], err = n.members[i].receive()
		}
		if err != nil {
			return nil, err
		}
	}
	return replies, nil
}

func (n *network) askAll(ctx context.Context, c node.Command) ([]*node.Reply, error) {
	return n.ask(ctx, func(int) *node.Command { return &c })
}

// Sleep waits for a time, unless the context ends first.
func Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
