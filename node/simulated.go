package node

import (
	"time"

	"github.com/cachenet/cachenet/internal/simframe"
	"github.com/cachenet/cachenet/internal/tally"
)

// Simulated is a node on the simulator's links, which carry unencoded frames. It is for cachenet's
// own simulator, and may change with it.
type Simulated struct{ *Node }

// Bypass has the node skip the wire format, and keep no content of chunks of the given size.
func (s Simulated) Bypass(link simframe.Link, chunkSize int) { s.ports.Bypass(link, chunkSize) }

// Preload fills a cache that has fixed contents. Call it once, after any Bypass.
func (s Simulated) Preload() { s.preload() }

// Log has a consumer pass each request to write as it ends, and other nodes name
// themselves on the Data that they serve. Nil ends that.
func (s Simulated) Log(write func(tally.Request)) { s.log(write) }

// Accept is Receive for a simulated frame, which it may edit and forward.
func (s Simulated) Accept(now time.Duration, face int, p *simframe.Frame) {
	if s.journal != nil {
		s.journal.addFrame(now, face, p)
	}
	if p.Encoded {
		s.Receive(now, 0, face, p.Packet)
		return
	}
	s.ports.Handle(p)
	if s.admit(now, face) && !s.packet(now, 0, face, &p.Frame, &p.Parsed) {
		s.malformed++
	}
}

// Journal returns a router's input since the last call, and from now on records it in
// room. The first call starts the recording.
func (s Simulated) Journal(room []byte) (entries []byte) {
	if s.journal != nil {
		entries = s.journal.entries
	}
	if s.router != nil {
		s.journal = &journal{entries: room[:0]}
	}
	return entries
}

// State ends the recording, and returns what a replay must lead to.
func (s Simulated) State() tally.State {
	s.journal = nil
	return s.state()
}

// Output returns what a router's scripts have printed since the last call, and their first mistake.
func (s Simulated) Output() (tally.Printed, error) { return s.output() }

// Report ends a controller's period. It returns nil unless the node is a router that it directs.
func (s Simulated) Report() *tally.Report { return s.report() }

// Place tells such a router what to hold.
func (s Simulated) Place(chunks []tally.Chunk) { s.place(chunks) }
