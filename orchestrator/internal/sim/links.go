package sim

import (
	"math/rand/v2"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/link"
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/orchestrator/internal/plan"
)

// end is where frames enter one direction of a link.
type end struct {
	shape  link.Shape
	random bool // its shape is
	rng    *rand.Rand
	bucket link.Bucket
	count  tally.Wire

	far      *end // of the other direction
	peer     *simNode
	peerFace int
}

// transit is a frame on a link.
type transit struct {
	from   *end
	frame  simframe.Frame
	size   int  // on the wire
	queued bool // its delay is over, and it waits for the link's token bucket
}

func (n *network) end(l *plan.Link, side int) *end {
	return &n.nodes[l.Nodes[side]].ends[l.Faces[side]]
}

// shape gives a link a shape, and joins its ends.
func (n *network) shape(index int, shape link.Shape) {
	l := &n.links[index]
	for side := range 2 {
		e := n.end(l, side)
		e.shape, e.peer, e.peerFace = shape, &n.nodes[l.Nodes[1-side]], l.Faces[1-side]
		if e.far, e.random = n.end(l, 1-side), shape.Random(); e.random && e.rng == nil {
			e.rng = seed.Stream(n.seed, "link", link.End(l.Nodes[side], l.Faces[side]))
		}
	}
}

// reshape changes a link. Frames that wait in its queues leave at the new bandwidth.
func (n *network) reshape(index int, shape link.Shape) {
	l := &n.links[index]
	a, b := n.end(l, 0), n.end(l, 1)
	before := a.shape.Bandwidth
	if n.shape(index, shape); shape.Bandwidth == before {
		return
	}
	a.bucket, b.bucket = link.Bucket{}, link.Bucket{}
	var frames eventq.Queue[*transit]
	for n.frames.Len() > 0 {
		at, t := n.frames.Pop()
		if t.queued && (t.from == a || t.from == b) {
			at = t.from.bucket.Join(&shape, n.now, t.size)
		}
		frames.Push(at, t)
	}
	n.frames = frames
}

// send puts a frame on a link, and returns it to be set, unless it is lost.
func (n *network) send(e *end, size int, forwarded bool) *simframe.Frame {
	delay, lost := e.shape.Delay, false
	if e.random {
		if delay, lost = e.shape.Draw(e.rng); lost {
			e.count.Lost++
			return nil
		}
	}
	var t *transit
	switch last := len(n.spare) - 1; {
	case forwarded:
		t, n.inHand = n.inHand, nil
	case last >= 0:
		t, n.spare = n.spare[last], n.spare[:last]
	default:
		t = new(transit)
	}
	t.from, t.size, t.queued = e, size, false
	n.frames.Push(n.now+delay, t)
	return &t.frame
}

// deliver moves the next frame on: into its link's queue, or to the far node.
func (n *network) deliver() {
	var t *transit
	n.now, t = n.frames.Pop()
	e := t.from
	n.inHand = t
	if t.queued || e.shape.Bandwidth == 0 {
		e.count.Transmitted++
		e.far.count.Arrived++
		e.peer.Accept(n.now, e.peerFace, &t.frame)
		n.arm(e.peer)
	} else if leaves, queued := e.bucket.Pass(&e.shape, n.now, t.size); queued {
		t.queued = true
		n.frames.Push(leaves, t)
		return
	} else {
		e.count.Overflowed++
	}
	if n.inHand != nil {
		n.spare = append(n.spare, t)
	}
}
