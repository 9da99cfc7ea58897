// Package eventq is a queue of things that are due at given times.
package eventq

import (
	"math"
	"time"
)

// Never is later than any time at which something can be due.
const Never = time.Duration(math.MaxInt64)

// Queue yields values in order of time, and of arrival among equal times. The
// zero value is empty.
//
// Most values are due no sooner than the one before, and just join a line. The
// others go into a binary heap, which is written out for its element type:
// container/heap would allocate on every packet.
type Queue[T any] struct {
	line  []entry[T] // from first on
	first int
	heap  []entry[T] // all due before the last in line
	count uint64
}

type entry[T any] struct {
	at    time.Duration
	order uint64
	value T
}

func (e *entry[T]) before(f *entry[T]) bool {
	return e.at < f.at || (e.at == f.at && e.order < f.order)
}

// Len returns the number of values waiting.
func (q *Queue[T]) Len() int { return len(q.line) - q.first + len(q.heap) }

// Next returns the time of the first value, or Never.
func (q *Queue[T]) Next() time.Duration {
	switch {
	case len(q.line) == 0:
		return Never
	case len(q.heap) == 0:
		return q.line[q.first].at
	}
	return min(q.line[q.first].at, q.heap[0].at)
}

func (q *Queue[T]) heapLeads() bool { return len(q.heap) > 0 && q.heap[0].before(&q.line[q.first]) }

// Peek returns the first value. The queue must not be empty.
func (q *Queue[T]) Peek() T {
	if q.heapLeads() {
		return q.heap[0].value
	}
	return q.line[q.first].value
}

// Push adds a value that is due at the given time.
func (q *Queue[T]) Push(at time.Duration, value T) {
	q.count++
	e := entry[T]{at, q.count, value}
	if len(q.line) == 0 || q.line[len(q.line)-1].at <= at {
		q.line = append(q.line, e)
		return
	}
	q.heap = append(q.heap, e)
	i := len(q.heap) - 1
	for ; i > 0 && e.before(&q.heap[(i-1)/2]); i = (i - 1) / 2 {
		q.heap[i] = q.heap[(i-1)/2]
	}
	q.heap[i] = e
}

// Pop removes the first value. The queue must not be empty.
func (q *Queue[T]) Pop() (time.Duration, T) {
	if q.heapLeads() {
		return q.popHeap()
	}
	at, value := q.line[q.first].at, q.line[q.first].value
	if q.first++; q.first == len(q.line) {
		q.line, q.first = q.line[:0], 0
	} else if q.first >= 32 && 2*q.first >= len(q.line) {
		q.line, q.first = q.line[:copy(q.line, q.line[q.first:])], 0
	}
	return at, value
}

func (q *Queue[T]) popHeap() (time.Duration, T) {
	n := len(q.heap) - 1
	first, last := q.heap[0], q.heap[n]
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && q.heap[child+1].before(&q.heap[child]) {
			child++
		}
		if !q.heap[child].before(&last) {
			break
		}
		q.heap[i], i = q.heap[child], child
	}
	q.heap[i] = last
	q.heap = q.heap[:n]
	return first.at, first.value
}
