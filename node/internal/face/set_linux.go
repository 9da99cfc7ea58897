package face

import (
	"errors"
	"math/rand/v2"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/ndn"
)

// Set is all the faces of a node.
type Set struct {
	loop    *Loop
	handler Handler
	faces   []*face

	slack time.Duration // for which an event may wait unnoticed: no link is quicker
	now   time.Duration // as the Handler knows it, at most slack before the turn began
	armed time.Duration // the earliest of its entries among the loop's timers

	held           int // frames that wait out a link's delay
	sent, received int64
}

type face struct {
	set    *Set
	number int
	socket socket
	heard  bool
	outbox [][]byte
	due    []time.Duration // of each frame in it

	line link.Shape
	rng  *rand.Rand

	// Drops in this phase.
	lost, refused int64
	dropsBefore   uint32
}

// NewSet adds a node without faces.
func (l *Loop) NewSet(h Handler) *Set {
	s := &Set{loop: l, handler: h, armed: eventq.Never}
	l.sets = append(l.sets, s)
	return s
}

// Attach adds the next face, with a socket in the calling thread's network namespace.
func (s *Set) Attach(local, peer [4]byte) error {
	sock, err := dial(local, peer)
	if err != nil {
		return err
	}
	f, l := &face{set: s, number: len(s.faces), socket: sock}, s.loop
	s.faces, l.faces = append(s.faces, f), append(l.faces, f)
	return l.watch(int(sock), len(l.faces)-1)
}

// advance returns the node's time for an event that could have been handled at the given one.
func (s *Set) advance(at time.Duration) time.Duration {
	s.now = max(s.now, at, s.loop.turned-s.slack)
	return s.now
}

// schedule makes sure that the loop ticks the node no later than its deadline.
func (s *Set) schedule() {
	if deadline := s.handler.Deadline(); deadline < s.armed {
		s.armed = deadline
		s.loop.timers.Push(deadline, s)
	}
}

// Inject runs an event that comes from elsewhere than the faces, and may make the
// Handler send frames or change its deadline.
func (s *Set) Inject(event func(now time.Duration)) error {
	l := s.loop
	l.cause = s.advance(clock.Now())
	event(l.cause)
	s.schedule()
	l.out.release()
	return l.arm(l.nextOutput())
}

// Detach closes every face.
func (s *Set) Detach() (err error) {
	for _, f := range s.faces {
		err = errors.Join(err, unix.Close(int(f.socket)))
	}
	s.faces = nil
	return err
}

// Shape sets the delay and loss of each face, for the node with the given index.
// A prompt node has other ways out than its links, and so may put off nothing.
func (s *Set) Shape(lines []link.Shape, runSeed uint64, index int, prompt bool) {
	if s.slack, s.loop.reshaped = longestNap, true; prompt {
		s.slack = 0
	}
	for i, f := range s.faces {
		s.slack = min(s.slack, lines[i].Delay-lines[i].Jitter)
		if f.line = lines[i]; f.line.Random() {
			f.rng = seed.Stream(runSeed, "link", link.End(index, i))
		}
	}
}

// Probe sends an idle frame on every face, at once.
func (s *Set) Probe() {
	for _, f := range s.faces {
		s.loop.out.post(f, new(ndn.Frame).Append(nil), 0)
	}
	s.loop.out.flush()
}

// Unheard returns the faces on which nothing has arrived yet.
func (s *Set) Unheard() (faces []int) {
	for i, f := range s.faces {
		if !f.heard {
			faces = append(faces, i)
		}
	}
	return faces
}

// Send puts a copy of a frame on a link. Call it only from the Handler.
func (s *Set) Send(face int, frame []byte) {
	f := s.faces[face]
	delay, lost := f.line.Draw(f.rng)
	if lost {
		f.lost++
		return
	}
	s.loop.out.delay(f, s.loop.cause+delay, frame)
}

// Holding reports whether frames are waiting out a link's delay.
func (s *Set) Holding() bool { return s.held > 0 }

// Totals returns the number of frames ever written to and read from sockets.
func (s *Set) Totals() (sent, received int64) { return s.sent, s.received }

// ResetDrops starts the count of dropped frames anew.
func (s *Set) ResetDrops() (err error) {
	for _, f := range s.faces {
		f.lost, f.refused = 0, 0
		if f.dropsBefore, err = f.socket.drops(); err != nil {
			return err
		}
	}
	return nil
}

// Drops writes each face's drops since ResetDrops into its count.
func (s *Set) Drops(counts []tally.Face) error {
	for i, f := range s.faces {
		drops, err := f.socket.drops()
		if err != nil {
			return err
		}
		counts[i].Lost, counts[i].SendErrors, counts[i].ReceiveDrops = f.lost, f.refused, int64(drops-f.dropsBefore)
	}
	return nil
}

// CPUTime returns the processor time that this process has used.
func CPUTime() time.Duration {
	var ts unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &ts); err != nil {
		panic(err) // Linux has always had this clock
	}
	return time.Duration(ts.Nano())
}
