package node

import (
	"errors"
	"testing"

	"github.com/cachenet/cachenet/internal/tally"
)

func TestRequestQueue(t *testing.T) {
	var q requestQueue
	const requests = 10_000
	for i := range requests {
		q.add(tally.Request{Chunk: i})
	}
	next := 0
	for more := true; more; {
		var page []byte
		var err error
		page, more, err = q.take()
		err = errors.Join(err, tally.ReadRequests(page, func(r tally.Request) {
			if r.Chunk == next {
				next++
			}
		}))
		if err != nil {
			t.Fatal(err)
		}
	}
	if next != requests {
		t.Errorf("%d of %d requests came back in order", next, requests)
	}

	for range maxPages * pageBytes / 16 {
		q.add(tally.Request{Due: 1 << 62, Object: 1 << 62})
	}
	if _, _, err := q.take(); !errors.Is(err, errLogBehind) || len(q.pages) > maxPages {
		t.Errorf("a queue that nobody emptied has %d pages, and gives the error %v", len(q.pages), err)
	}
}
