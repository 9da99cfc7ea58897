// Package host is the two ends of a request: the consumer and the producer.
// Like the router, they do no I/O and read no clock.
package host

import (
	"cmp"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/seed"
	"github.com/cachenet/cachenet/internal/tally"
	"github.com/cachenet/cachenet/node/internal/catalog"
	"github.com/cachenet/cachenet/node/internal/port"
	"github.com/cachenet/cachenet/node/ndn"
	"github.com/cachenet/cachenet/traffic"
)

// Fetching says how a consumer gets an object.
type Fetching struct {
	ChunkSize int
	Chunks    int // in an object, unless its request says
	Window    int // chunks of one object that may be pending at once
	Timeout   time.Duration
	Retries   int
	Watch     uint64 // an object whose requests are counted apart, or 0
}

// Consumer fetches objects on a schedule that never waits for the network.
type Consumer struct {
	Count tally.Consumer
	Log   func(tally.Request) // unless nil, it is called as each request ends
	// OnPath reports whether a Server is on the route to a producer. It is nil if no request is ever steered.
	OnPath func(producer int, server uint32) bool

	ports  *port.Ports
	routes []port.Route // by producer
	how    Fetching
	nonces *rand.Rand
	drawn  int64 // from nonces: one for each download

	schedule traffic.Stream    // or nil, if requests are fed
	fed      []traffic.Request // those after next
	start    time.Duration     // the time from which the schedule counts
	interval time.Duration     // of the timeline
	bins     int               // the most in the timeline, or 0 for any number
	next     traffic.Request
	more     bool

	// pending[i] is the request numbered oldest+i. The first is never done.
	pending  []request
	room     []request // all of the array that pending moves along
	oldest   uint64
	timeouts eventq.Queue[uint64] // the first is that of a request not done

	spare   []*download
	traced  *download // that of the last Get
	fetched *Fetched

	name, packet []byte
}

// download is the fetching of one object.
type download struct {
	object    uint64
	due       time.Duration
	nonceSeed uint64 // its nonces follow from this, in whatever order they are needed
	chunks    int
	padding   int // in the last chunk
	asked     int
	finished  int
	hits      int  // chunks that came from caches
	broken    bool // a chunk failed
}

// request is the fetching of one chunk.
type request struct {
	download *download // nil once the request is done
	chunk    ndn.Chunk
	due      time.Duration
	tries    int
}

// tokenSize is the only size of PIT token that NDNd accepts.
const tokenSize = 6

// NewConsumer returns an idle consumer.
func NewConsumer(ports *port.Ports, routes []port.Route, how Fetching, nonces *rand.Rand) *Consumer {
	return &Consumer{ports: ports, routes: routes, how: how, nonces: nonces, interval: time.Second}
}

// Begin starts on a schedule whose times count from start. Without one, the
// consumer waits to be fed.
func (c *Consumer) Begin(schedule traffic.Stream, start, interval time.Duration, bins int) {
	c.schedule, c.start, c.interval, c.bins = schedule, start, interval, bins
	c.advance()
}

// Feed adds requests, none of them earlier than those it has had. One that is
// already overdue is made at the next Tick, and counted as late.
func (c *Consumer) Feed(requests []traffic.Request) {
	if c.fed = append(c.fed, requests...); !c.more {
		c.advance()
	}
}

func (c *Consumer) advance() {
	if c.schedule != nil {
		c.next, c.more = c.schedule.Next()
	} else if c.more = len(c.fed) > 0; c.more {
		c.next, c.fed = c.fed[0], c.fed[1:]
	}
}

// Stop drops the rest of the schedule. Objects under way are still fetched.
func (c *Consumer) Stop() { c.more = false }

// Reroute replaces the routes, each of which must have a face.
func (c *Consumer) Reroute(routes []port.Route, paths [][]uint32) {
	if c.routes = routes; c.OnPath != nil {
		c.OnPath = Among(paths)
	}
}

// Among returns the OnPath of the Servers on the route to each producer.
func Among(paths [][]uint32) func(producer int, server uint32) bool {
	if paths == nil {
		return nil
	}
	return func(producer int, server uint32) bool { return slices.Contains(paths[producer], server) }
}

// Busy reports whether any request is yet to be made or answered.
func (c *Consumer) Busy() bool { return c.more || len(c.pending) > 0 }

// Deadline returns the time at which Tick is next due.
func (c *Consumer) Deadline() time.Duration {
	if c.more {
		return min(c.start+c.next.At, c.timeouts.Next())
	}
	return c.timeouts.Next()
}

// Tick does the one thing that was due at Deadline, which is not after now.
func (c *Consumer) Tick(now time.Duration) {
	if due := c.start + c.next.At; c.more && due <= c.timeouts.Next() {
		c.Count.Lateness.Observe(now - due)
		d := c.newDownload()
		*d = download{object: c.next.Object, chunks: cmp.Or(c.next.Chunks, c.how.Chunks), padding: c.next.Padding, due: due, nonceSeed: c.draw()}
		c.advance()
		for range min(c.how.Window, d.chunks) {
			c.ask(now, due, d)
		}
		return
	}
	due, number := c.timeouts.Pop()
	if r := c.request(number); r.tries <= c.how.Retries {
		c.Count.Retransmissions++
		c.send(now, number)
		c.prune()
	} else {
		r.download.broken = true
		c.report(now, r, nil)
		c.log(now, r, nil)
		c.finish(now, due, r, &tally.Outcomes{Failed: 1})
	}
}

func (c *Consumer) draw() uint64 {
	c.drawn++
	return c.nonces.Uint64()
}

// Downloads returns the number of objects that the consumer has ever asked for.
func (c *Consumer) Downloads() int64 { return c.drawn }

// Skip gives the consumer the nonces that it would have after so many downloads.
func (c *Consumer) Skip(downloads int64) {
	for c.drawn < downloads {
		c.draw()
	}
}

func (c *Consumer) newDownload() (d *download) {
	last := len(c.spare) - 1
	if last < 0 {
		return new(download)
	}
	d, c.spare = c.spare[last], c.spare[:last]
	return d
}

// ask requests the next chunk of an object.
func (c *Consumer) ask(now, due time.Duration, d *download) {
	chunk := ndn.Chunk{Producer: int(d.object % uint64(len(c.routes))), Object: d.object, Segment: d.asked}
	d.asked++
	c.Count.Requests++
	if n := len(c.pending); n == cap(c.pending) {
		if len(c.room) <= 2*n {
			c.room = make([]request, 4*n+4)
		}
		c.pending = append(c.room[:0], c.pending...)
	}
	c.pending = append(c.pending, request{download: d, chunk: chunk, due: due})
	c.send(now, c.oldest+uint64(len(c.pending)-1))
}

func (c *Consumer) send(now time.Duration, number uint64) {
	r := c.request(number)
	r.tries++
	c.timeouts.Push(now+c.how.Timeout, number)

	var nonce [4]byte
	var token [8]byte
	binary.BigEndian.PutUint32(nonce[:], uint32(seed.Mix(r.download.nonceSeed+uint64(r.chunk.Segment)<<16+uint64(r.tries))))
	binary.LittleEndian.PutUint64(token[:], number)
	c.name = r.chunk.AppendName(c.name[:0])
	// The lifetime outlasts the timeout, so that routers know a retransmission.
	var interest ndn.Interest
	interest.Name, interest.Nonce, interest.Lifetime = c.name, nonce[:], 2*c.how.Timeout
	c.packet = interest.Append(c.packet[:0])
	var f ndn.Frame
	f.Token, f.Trip.Hops, f.Packet = token[:tokenSize], 1, c.packet
	if r.download == c.traced {
		f.Trace = ndn.NewTrace
	}
	c.ports.Send(c.routes[r.chunk.Producer].Face, &f)
}

// request returns the request with a number, or nil if it is done.
func (c *Consumer) request(number uint64) *request {
	if i := number - c.oldest; i < uint64(len(c.pending)) && c.pending[i].download != nil {
		return &c.pending[i]
	}
	return nil
}

// Data handles a Data packet that the host has delayed by lag. Data with the
// wrong content is ignored, so its request times out.
func (c *Consumer) Data(now, lag time.Duration, f *ndn.Frame, d *ndn.Data) {
	var token [8]byte
	copy(token[:], f.Token)
	r := c.request(binary.LittleEndian.Uint64(token[:]))
	if r == nil || len(f.Token) != tokenSize {
		return
	}
	if chunk, _ := d.Name.Chunk(); chunk != r.chunk || !c.ports.IsStub(f.Packet) && !catalog.Intact(d.Content, chunk, c.how.ChunkSize) {
		c.Count.Corrupt++
		return
	}
	outcome := tally.Outcomes{Hops: int64(max(f.Trip.Hops, 1)), Latency: float64(now - r.due)}
	bytes := int64(c.how.ChunkSize)
	if r.chunk.Segment == r.download.chunks-1 {
		bytes -= int64(r.download.padding)
	}
	c.Count.Bytes += bytes
	switch f.Trip.Source {
	case ndn.Cache:
		outcome.CacheHits = 1
		c.Count.CacheBytes += bytes
		if c.OnPath != nil && !c.OnPath(r.chunk.Producer, f.Trip.Server) {
			c.Count.OffPathHits++
		}
		if r.download.hits++; r.download.hits == r.download.chunks {
			c.Count.ObjectHits++
		}
	case ndn.Origin:
		outcome.OriginHits = 1
	case ndn.Aggregated:
		outcome.Aggregated = 1
	case ndn.Unknown:
		outcome.Unclassified = 1
	}
	c.Count.OriginHops += int64(c.routes[r.chunk.Producer].Hops)
	c.Count.Latencies.Observe(now - r.due)
	if lag > 0 {
		c.Count.Overheads.Observe(lag)
	}
	c.Count.Overhead += float64(lag)
	c.report(now, r, f)
	c.log(now, r, f)
	c.finish(now, now-lag, r, &outcome)
}

// finish records how a request ended, and asks for the object's next chunk,
// which is due at the given time.
func (c *Consumer) finish(now, due time.Duration, r *request, outcome *tally.Outcomes) {
	interval := int((r.due - c.start) / c.interval)
	if c.bins > 0 {
		c.Count.Fit(interval, c.bins)
	}
	c.Count.Record(interval, int((now-c.start)/c.interval), outcome, c.how.Watch != 0 && r.chunk.Object == c.how.Watch)
	d := r.download
	r.download = nil
	d.finished++
	switch {
	case d.asked < d.chunks:
		c.ask(now, due, d)
	case d.finished == d.chunks && !d.broken:
		c.Count.Downloads.Observe(now - d.due)
	}
	if d.finished == d.chunks && d != c.traced {
		c.spare = append(c.spare, d)
	}
	c.prune()
}

// prune restores what the comments on pending and timeouts promise.
func (c *Consumer) prune() {
	for len(c.pending) > 0 && c.pending[0].download == nil {
		c.pending = c.pending[1:]
		c.oldest++
	}
	for c.timeouts.Len() > 0 && c.request(c.timeouts.Peek()) == nil {
		c.timeouts.Pop()
	}
}

var outcomes = [...]tally.Outcome{ndn.Cache: tally.CacheHit, ndn.Origin: tally.OriginHit, ndn.Aggregated: tally.Aggregated, ndn.Unknown: tally.Unclassified}

// log passes on how a request ended: with a frame, or with nil in failure.
func (c *Consumer) log(now time.Duration, r *request, f *ndn.Frame) {
	if c.Log == nil {
		return
	}
	row := tally.Request{Due: r.due - c.start, Object: r.chunk.Object, Chunk: r.chunk.Segment, Outcome: tally.Failed}
	if f != nil {
		row.Outcome, row.Server, row.Hops, row.Latency = outcomes[f.Trip.Source], int(f.Trip.Server), max(f.Trip.Hops, 1), now-r.due
	}
	c.Log(row)
}
