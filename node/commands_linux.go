package node

import (
	"errors"
	"time"

	"github.com/cachenet/cachenet/node/internal/face"
)

// status fills in what every Reply carries.
func (s *server) status(r *Reply) {
	r.Unheard = s.faces.Unheard()
	r.Busy = s.faces.Holding() || (s.node != nil && s.node.Busy())
	if s.apps != nil {
		r.AppSocket, r.Registered = s.apps.Descriptor, s.node.router.Registered()
	}
	if s.node != nil && s.node.consumer != nil {
		r.Fetched = s.node.consumer.Fetched()
	}
	if s.node != nil {
		var err error
		if r.Printed, err = s.node.output(); err != nil {
			r.Mistake = err.Error()
		}
	}
	r.Sent, r.Received = s.faces.Totals()
}

func (s *server) do(c *Command, r *Reply) (err error) {
	switch {
	case c.Attach != nil:
		return s.namespace.enter(func() error { return s.attach(c.Attach) })
	case c.Identify:
		r.Build = Build()
	case c.TakeLog:
		r.Log, r.MoreLog, err = s.requests.take()
		return err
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
		err := s.faces.Inject(func(now time.Duration) { failure = s.direct(s.time(now), c, r) })
		return errors.Join(failure, err)
	}
	return nil
}

func (s *server) attach(ends []Endpoint) error {
	s.ends = append(s.ends, ends...)
	for _, e := range ends {
		if err := s.faces.Attach(e.Local, e.Peer); err != nil {
			return err
		}
	}
	return nil
}

// cpuTime returns what the process has used in this phase. Its first node answers for all.
func (s *server) cpuTime() time.Duration {
	if s != s.servers[0] {
		return 0
	}
	return face.CPUTime() - s.cpu
}

func (s *server) configure(setup *Setup) error {
	c := &setup.Config
	n, err := New(c, s.send)
	if err != nil {
		return err
	}
	n.preload()
	s.node, s.setup, s.start = n, setup, 0
	s.faces.Shape(setup.Lines, c.Seed, c.Index, c.Apps > 0)
	if n.manager != nil {
		return s.openToApps()
	}
	return nil
}

func (s *server) startLog(on bool) {
	if s.requests = (requestQueue{}); on {
		s.node.log(s.requests.add)
	} else {
		s.node.log(nil)
	}
}

// direct carries out a command that is for the node of the present run.
func (s *server) direct(now time.Duration, c *Command, r *Reply) error {
	if m := s.node.manager; m != nil {
		m.Expire(now) // before the reply says what is registered
	}
	switch n := s.node; {
	case c.Begin != nil:
		s.cpu += s.cpuTime()
		s.startLog(c.Begin.Log)
		return errors.Join(s.faces.ResetDrops(), n.Begin(c.Begin.Phase, c.Begin.At))
	case c.Feed != nil:
		n.Feed(c.Feed)
	case c.End:
		n.End(now)
		r.CPU = s.cpuTime()
	case c.Collect:
		t := n.Tally()
		r.Tally, r.CPU = &t, s.cpuTime()
		return s.faces.Drops(t.Faces)
	case c.Report:
		r.Report = n.report()
	case c.Place != nil:
		n.place(c.Place)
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
