package node

import (
	"errors"

	"github.com/cachenet/cachenet/internal/tally"
)

const (
	// A page is what one Reply carries. It is small, since the node stands still while
	// the Reply is encoded.
	pageBytes = 16 << 10
	maxPages  = 1024 // about 900,000 requests
)

var errLogBehind = errors.New("its request log was not written as fast as it grew, and would be incomplete; lower speedup, or put the results on a faster disk")

// requestQueue holds an emulated consumer's request log until the orchestrator takes it.
type requestQueue struct {
	pages      [][]byte // oldest first
	overflowed bool
}

func (q *requestQueue) add(r tally.Request) {
	last := len(q.pages) - 1
	if last < 0 || len(q.pages[last]) >= pageBytes {
		if q.overflowed = q.overflowed || len(q.pages) == maxPages; q.overflowed {
			return
		}
		q.pages, last = append(q.pages, nil), last+1
	}
	q.pages[last] = r.Append(q.pages[last])
}

// take returns the oldest page, and whether more follow.
func (q *requestQueue) take() (page []byte, more bool, err error) {
	if q.overflowed {
		return nil, false, errLogBehind
	}
	if len(q.pages) > 0 {
		page, q.pages[0], q.pages = q.pages[0], nil, q.pages[1:]
	}
	return page, len(q.pages) > 0, nil
}

// log turns the request log on: the node puts its number on the Data that it
// serves, and a consumer passes each request to write as it ends. Nil turns it off.
func (n *Node) log(write func(tally.Request)) {
	if n.ports.Server = 0; write != nil || n.named {
		n.ports.Server = uint32(n.index) + 1
	}
	if n.consumer != nil {
		n.consumer.Log = write
	}
}
