package face

import (
	"errors"
	"slices"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/clock"
	"github.com/cachenet/cachenet/internal/eventq"
)

const (
	// longestNap bounds a node's slack, and longestSharedNap what a loop of many adds to it.
	longestNap, longestSharedNap = 2 * time.Millisecond, 500 * time.Microsecond
	// longestSpell is how long the loop may keep the other goroutines waiting.
	longestSpell = 4 * time.Millisecond
	// restFactor is the least time between two timed wake-ups, over their recent
	// tardiness. So the busier the host, the more frames share one.
	restFactor = 6
)

// Handler is the node behind the faces.
type Handler interface {
	// Receive handles a frame that is later than its ideal time by lag.
	Receive(now, lag time.Duration, face int, frame []byte)
	// Deadline returns when Tick is next due.
	Deadline() time.Duration
	// Tick does what was due at Deadline.
	Tick(now time.Duration)
}

// Loop serves the faces of one node or of many, on one thread. Its methods, and those of
// its sets, need the lock that Run is given.
type Loop struct {
	poller
	sets  []*Set
	faces []*face // of all sets, by their tags in the poller
	in    *inbox
	out   outbox

	turned    time.Duration // when the last turn began
	slack     time.Duration // for which an event may wait
	reshaped  bool          // since slack was worked out
	tardiness time.Duration // of recent wake-ups by the timer
	cause     time.Duration // the ideal time of the event being handled
	timers    eventq.Queue[*Set]
}

// NewLoop returns a loop without nodes.
func NewLoop() (*Loop, error) {
	in, err := newInbox()
	if err != nil {
		return nil, err
	}
	l := &Loop{in: in}
	return l, l.open()
}

// Run feeds frames and time to the handlers until something fails. It holds the lock
// except while it waits and between turns.
func (l *Loop) Run(lock sync.Locker) error {
	var failure error
	err := l.wait(func() bool {
		for began, more := clock.Now(), true; more && failure == nil; {
			lock.Lock()
			more, failure = l.turn()
			overdue := l.turned-began > longestSpell
			if !more && !overdue && failure == nil && l.mayNap() {
				more, failure = true, l.nap()
			}
			lock.Unlock()
			if more && overdue {
				// An ordinary system call wakes the runtime's monitor, which
				// lets the control channel be heard in an overloaded node.
				_, _, _ = unix.Syscall(unix.SYS_SCHED_YIELD, 0, 0, 0)
				began = clock.Now()
			}
		}
		return failure != nil
	})
	return errors.Join(err, failure)
}

// turn handles a batch of the frames that have arrived, and one of the timed
// work that is due, and reports whether it left any. Frames go by their ideal
// times, so a node that was kept waiting does not time out on Data that has arrived.
func (l *Loop) turn() (more bool, err error) {
	if more, err = l.gather(); err != nil {
		return false, err
	}
	t := time.Now()
	l.turned = clock.At(t)
	ticks := batchSize
	for _, a := range l.in.inOrder() {
		arrived := l.turned - max(time.Duration(t.UnixNano()-a.at), 0)
		ideal := arrived - time.Duration(a.at-a.ideal)
		if !more {
			ticks = l.tickUntil(ideal, ticks)
		}
		f := l.faces[a.face]
		now := f.set.advance(arrived)
		l.cause = ideal
		f.set.handler.Receive(now, now-ideal, f.number, a.frame)
		f.set.schedule()
	}
	l.tickUntil(l.turned, ticks)
	l.out.release()
	if more || l.timers.Next() <= l.turned {
		return true, nil
	}
	next := l.nextOutput()
	return false, l.arm(max(next, l.turned+min(restFactor*l.tardiness, l.slack)))
}

// tickUntil does the timed work that is due by a time, but no more than so many ticks. It
// returns how many of those are left.
func (l *Loop) tickUntil(at time.Duration, ticks int) int {
	for ticks > 0 && l.timers.Next() <= at {
		due, s := l.timers.Pop()
		if due != s.armed {
			continue // an earlier entry took this one's place
		}
		if s.armed = eventq.Never; s.handler.Deadline() <= due {
			l.cause = due
			s.handler.Tick(s.advance(due))
			ticks--
		}
		s.schedule()
	}
	return ticks
}

// nextOutput returns the earliest time at which a node may have to send a frame,
// if none arrives.
func (l *Loop) nextOutput() time.Duration {
	if l.reshaped {
		l.slack, l.reshaped = l.sharedSlack(), false
	}
	return min(min(l.timers.Next(), eventq.Never-l.slack)+l.slack, l.out.delayed.Next())
}

// sharedSlack is the least of the nodes' slacks or, among many nodes, a part of the typical
// one. Otherwise a single short link would have all of them woken for every frame. A node
// that has less is made late, and its frames carry that as lag.
func (l *Loop) sharedSlack() time.Duration {
	slacks := make([]time.Duration, len(l.sets))
	for i, s := range l.sets {
		slacks[i] = s.slack
	}
	slices.Sort(slacks)
	return max(slacks[0], min(slacks[len(slacks)/2]/4, longestSharedNap))
}

// gather fills the inbox from the sockets that are ready, each with its share of
// the room that is left, and reports whether they may hold more.
func (l *Loop) gather() (more bool, err error) {
	events, err := l.poll()
	l.in.arrivals = l.in.arrivals[:0]
	for i, event := range events {
		if event.Fd == timerTag {
			l.tardiness += (min(max(clock.Now()-l.armed, 0), l.slack) - l.tardiness) / 16
			l.armed = eventq.Never
			continue
		}
		f, room := l.faces[event.Fd], (batchSize-len(l.in.arrivals))/(len(events)-i)
		n, err := l.in.receive(f.socket, int(event.Fd), room)
		if err != nil {
			return false, err
		}
		f.heard, more = f.heard || n > 0, more || n == room
		f.set.received += int64(n)
	}
	return more || len(events) == len(l.events), err
}

// mayNap reports whether the loop can ignore its sockets until the timer fires:
// whatever arrives before then causes nothing that is due sooner.
func (l *Loop) mayNap() bool { return l.armed-l.turned <= l.slack }
