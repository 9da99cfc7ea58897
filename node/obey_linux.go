package node

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/cachenet/cachenet/node/internal/apps"
	"github.com/cachenet/cachenet/node/internal/face"
)

// obey answers commands until the channel closes.
func (s *server) obey(control io.ReadWriter) error {
	if err := json.NewEncoder(control).Encode(Reply{Protocol: Protocol}); err != nil {
		return err
	}
	for in := bufio.NewReaderSize(control, 512); ; {
		c, err := s.read(in)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		reply, err := s.answer(c)
		if err == nil {
			_, err = control.Write(append(reply, '\n'))
		}
		if err != nil {
			return err
		}
	}
}

// read takes a command off the channel, and with it the journal that it announces.
func (s *server) read(in *bufio.Reader) (*Command, error) {
	c := new(Command)
	line, err := in.ReadBytes('\n')
	if err == nil {
		err = json.Unmarshal(line, c)
	}
	if err == nil && c.Replay > 0 {
		s.journal = slices.Grow(s.journal[:0], c.Replay)[:c.Replay]
		_, err = io.ReadFull(in, s.journal)
	}
	return c, err
}

// answer encodes the reply under the lock, since a tally points into the node.
func (s *server) answer(c *Command) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var r Reply
	if err := s.do(c, &r); err != nil {
		r.Error = err.Error()
	}
	r.Unheard = s.faces.Unheard()
	r.Busy = s.faces.Holding() || (s.node != nil && s.node.Busy())
	if s.apps != nil {
		r.AppSocket, r.Registered = s.apps.Descriptor, s.node.router.Registered()
	}
	if s.node != nil && s.node.consumer != nil {
		r.Fetched = s.node.consumer.Fetched()
	}
	r.Sent, r.Received = s.faces.Totals()
	return json.Marshal(r)
}

func (s *server) do(c *Command, r *Reply) error {
	switch {
	case c.Attach != nil:
		for _, e := range c.Attach {
			if err := s.faces.Attach(e.Local, e.Peer); err != nil {
				return err
			}
		}
	case c.Identify:
		r.Build = Build()
	case c.Probe:
		s.faces.Probe()
	case c.Detach:
		return s.faces.Detach()
	case c.Configure != nil:
		return s.configure(c.Configure)
	case s.node != nil && c.Replay > 0:
		return s.node.replay(s.journal)
	case s.node != nil && c.TakeOver != nil:
		s.journal, s.setup.Epoch, s.start = nil, c.TakeOver.Epoch, c.TakeOver.At
		return s.node.takeOver(c.TakeOver.State, c.TakeOver.ChunkSize)
	case s.node != nil:
		var failure error
		err := s.faces.Inject(s, func(now time.Duration) { failure = s.direct(s.time(now), c, r) })
		return errors.Join(failure, err)
	}
	return nil
}

func (s *server) configure(setup *Setup) error {
	c := &setup.Config
	n, err := New(c, s.send)
	if err != nil {
		return err
	}
	s.node, s.setup, s.start = n, setup, 0
	s.faces.Shape(setup.Lines, c.Seed, c.Index, c.Apps > 0)
	if c.Apps > 0 && s.apps == nil {
		s.apps, err = apps.Listen(c.Apps, &s.mu, s)
	}
	return err
}

// direct carries out a command that is for the node of the present run.
func (s *server) direct(now time.Duration, c *Command, r *Reply) error {
	switch n := s.node; {
	case c.Begin != nil:
		s.cpu = face.CPUTime()
		return errors.Join(s.faces.ResetDrops(), n.Begin(c.Begin.Phase, c.Begin.At))
	case c.Feed != nil:
		n.Feed(c.Feed)
	case c.End:
		n.End(now)
		r.CPU = face.CPUTime() - s.cpu
	case c.Collect:
		t := n.Tally()
		r.Tally, r.CPU = &t, face.CPUTime()-s.cpu
		return s.faces.Drops(t.Faces)
	case c.Change != nil:
		n.Apply(now, c.Change)
	case c.Lines != nil:
		s.faces.Shape(c.Lines, s.setup.Config.Seed+uint64(now), s.setup.Config.Index, s.apps != nil)
	case c.Inspect && n.router != nil:
		r.Tables = n.router.Tables()
	case c.Stop && n.consumer != nil:
		n.consumer.Stop()
	case c.Get != 0 && n.consumer != nil:
		n.consumer.Get(now, c.Get)
	}
	return nil
}
