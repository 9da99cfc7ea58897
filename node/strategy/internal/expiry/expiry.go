// Package expiry orders a cache's residents by the time at which they expire.
package expiry

import (
	"container/heap"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/node/store"
)

// Queue holds keys, each with a time. The zero value is empty.
type Queue struct{ order }

// Add adds a key that is not there yet.
func (q *Queue) Add(key store.Key, at time.Duration) {
	if q.place == nil {
		q.place = map[store.Key]int{}
	}
	q.place[key], q.entries = len(q.entries), append(q.entries, entry{key, at})
	heap.Fix(&q.order, len(q.entries)-1)
}

// Remove takes a key out, if it is there.
func (q *Queue) Remove(key store.Key) {
	if i, ok := q.place[key]; ok {
		heap.Remove(&q.order, i)
	}
}

// First returns the key that expires soonest, and when: eventq.Never if there is none.
func (q *Queue) First() (store.Key, time.Duration) {
	if len(q.entries) == 0 {
		return 0, eventq.Never
	}
	return q.entries[0].key, q.entries[0].at
}

type entry struct {
	key store.Key
	at  time.Duration
}

// order implements heap.Interface. Its Push and Pop box nothing, to save allocating.
type order struct {
	entries []entry
	place   map[store.Key]int
}

func (o *order) Len() int { return len(o.entries) }

func (o *order) Less(i, j int) bool { return o.entries[i].at < o.entries[j].at }

func (o *order) Swap(i, j int) {
	o.entries[i], o.entries[j] = o.entries[j], o.entries[i]
	o.place[o.entries[i].key], o.place[o.entries[j].key] = i, j
}

func (*order) Push(any) { panic("expiry: Add appends and fixes instead") }

func (o *order) Pop() any {
	last := len(o.entries) - 1
	delete(o.place, o.entries[last].key)
	o.entries = o.entries[:last]
	return nil
}
