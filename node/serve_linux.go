package node

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/cachenet/cachenet/node/internal/face"
	"github.com/cachenet/cachenet/node/internal/stdio"
)

func serveStdio() error {
	// A node is one loop. More threads would only add wake-ups.
	runtime.GOMAXPROCS(1)
	// Forwarding makes no garbage, so collecting the little there is early costs
	// nothing, and keeps the heap from growing to 4 MiB first.
	debug.SetGCPercent(25)
	control, err := stdio.Open()
	if err != nil {
		return err
	}
	return Serve(control)
}

// Serve runs a node on real sockets, as commanded over the control channel,
// until that is closed. It may be told to run more, each in a namespace of its own.
func Serve(control io.ReadWriter) error {
	loop, err := face.NewLoop()
	if err != nil {
		return err
	}
	p := &process{loop: loop, done: make(chan error, 2)}
	p.add(ownNamespace)
	go func() { p.done <- loop.Run(&p.mu) }()
	go func() { p.done <- p.controlLoop(control) }()
	return <-p.done
}

// process is the nodes of one node program, which share a thread.
type process struct {
	mu      sync.Mutex
	done    chan error
	loop    *face.Loop
	servers []*server

	cpu     time.Duration // used before this phase
	journal []byte        // the part that is being replayed
}

func (p *process) add(ns namespace) *server {
	s := &server{process: p, namespace: ns}
	s.faces = p.loop.NewSet(s)
	p.servers = append(p.servers, s)
	return s
}

// controlLoop answers commands until the channel closes. Replies wait for each other
// while more commands are at hand.
func (p *process) controlLoop(control io.ReadWriter) error {
	if err := json.NewEncoder(control).Encode(Reply{Protocol: Protocol}); err != nil {
		return err
	}
	var replies []byte
	for in := bufio.NewReader(control); ; {
		c, err := p.read(in)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		reply, err := p.answer(c)
		if replies = append(append(replies, reply...), '\n'); err == nil && (in.Buffered() == 0 || len(replies) > in.Size()) {
			_, err = control.Write(replies)
			replies = nil
		}
		if err != nil {
			return err
		}
	}
}

// read takes a command off the channel, and with it the journal that it announces.
func (p *process) read(in *bufio.Reader) (*Command, error) {
	c := new(Command)
	line, err := in.ReadBytes('\n')
	if err == nil {
		err = json.Unmarshal(line, c)
	}
	if err == nil && c.Replay > 0 {
		p.journal = slices.Grow(p.journal[:0], c.Replay)[:c.Replay]
		_, err = io.ReadFull(in, p.journal)
	}
	return c, err
}

// answer encodes the reply under the lock, since a tally points into the node.
func (p *process) answer(c *Command) ([]byte, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	var r Reply
	var err error
	switch {
	case c.Spawn:
		var ns namespace
		if ns, err = newNamespace(); err == nil {
			r.Namespace = int(p.add(ns).namespace)
		}
	case c.Node < 0 || c.Node >= len(p.servers):
		err = fmt.Errorf("this program has no node %d", c.Node)
	default:
		err = p.servers[c.Node].do(c, &r)
		p.servers[c.Node].status(&r)
	}
	if err != nil {
		r.Error = err.Error()
	}
	return json.Marshal(r)
}
