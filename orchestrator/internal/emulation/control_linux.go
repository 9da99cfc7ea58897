package emulation

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/cachenet/cachenet/node"
)

// patience is how long a node may take to answer before it counts as hung.
const patience = 5 * time.Second

// Launcher starts node programs, each in a new network namespace. They must end
// when this process does, however that happens.
type Launcher interface {
	Launch(ctx context.Context) (*Process, error)
	// Close ends every program, and waits for it.
	Close() error
}

// Process is a running node program.
type Process struct {
	PID     int
	Control Conn
	// Autopsy ends the program if need be, and says how it ended and what it
	// printed last.
	Autopsy func() string
}

// Conn is a node program's control channel.
type Conn interface {
	io.ReadWriter
	SetDeadline(t time.Time) error
}

// member is a node of the network.
type member struct {
	*Process
	id      string
	slow    time.Duration // what the command in hand may take beyond patience
	replies *json.Decoder
	guest   *guest // runs in its place, if not nil
}

func (m *member) send(c *node.Command) error {
	return m.explain(errors.Join(m.Control.SetDeadline(time.Now().Add(patience+m.slow)), json.NewEncoder(m.Control).Encode(c)))
}

func (m *member) receive() (*node.Reply, error) {
	r := new(node.Reply)
	if err := errors.Join(m.Control.SetDeadline(time.Now().Add(patience+m.slow)), m.replies.Decode(r)); err != nil {
		return nil, m.explain(err)
	}
	if r.Error != "" {
		return nil, fmt.Errorf("node %q: %s", m.id, r.Error)
	}
	return r, nil
}

func (m *member) status() (*node.Reply, error) {
	if err := cmp.Or(m.checkGuest(), m.send(&node.Command{})); err != nil {
		return nil, err
	}
	return m.receive()
}

// explain turns a broken control channel into what became of the node.
func (m *member) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("node %q hangs: no answer for %v; %s", m.id, patience+m.slow, m.Autopsy())
	}
	return fmt.Errorf("node %q died: %s", m.id, m.Autopsy())
}

// ask sends each node its command, skipping those for which it is nil, and then
// gathers the replies.
func (n *network) ask(ctx context.Context, command func(i int) *node.Command) ([]*node.Reply, error) {
	var asked []int
	for i, m := range n.members {
		if c := command(i); c != nil {
			if err := m.send(c); err != nil {
				return nil, err
			}
			asked = append(asked, i)
		}
	}
	return n.gather(ctx, asked)
}

// gather returns, by node, the replies of those that were asked.
func (n *network) gather(ctx context.Context, asked []int) ([]*node.Reply, error) {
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

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
