package node

import (
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node/internal/apps"
	"github.com/cachenet/cachenet/node/internal/face"
)

// server joins a Node to its faces, and experiment time to the wall clock.
type server struct {
	*process
	namespace namespace
	faces     *face.Set
	ends      []Endpoint // by face

	apps *apps.Socket // nil until a run has room for applications

	requests requestQueue

	setup *Setup
	node  *Node         // nil until the first run
	start time.Duration // the experiment time at the epoch
}

func (s *server) experiment(wall time.Duration) time.Duration {
	return time.Duration(float64(wall) * s.setup.Speedup)
}

// time returns the experiment time at a reading of the clock.
func (s *server) time(now time.Duration) time.Duration {
	return s.start + s.experiment(now-s.setup.Epoch)
}

// Receive implements face.Handler.
func (s *server) Receive(now, lag time.Duration, face int, frame []byte) {
	if s.node != nil {
		s.node.Receive(s.time(now), s.experiment(lag), face, frame)
	}
}

// Deadline implements face.Handler.
func (s *server) Deadline() time.Duration {
	if s.node == nil || s.node.ports.Muted() {
		return eventq.Never
	}
	deadline := s.node.Deadline()
	wall := float64(deadline-s.start) / s.setup.Speedup
	if deadline == eventq.Never || wall > 1<<62 {
		return eventq.Never
	}
	return s.setup.Epoch + time.Duration(wall)
}

// Tick implements face.Handler. Rounding must not make it early for the node.
func (s *server) Tick(now time.Duration) {
	s.node.Tick(max(s.time(now), s.node.Deadline()))
}

// send is the node's way out.
func (s *server) send(face int, frame []byte) {
	if links := s.setup.Config.Faces; face < links {
		s.faces.Send(face, frame)
	} else {
		s.apps.Send(face-links, frame)
	}
}
