// Package rate estimates how often a router is asked for each chunk, and finds
// the resident that is worth least.
//
// Time is cut into windows. A chunk's rate, in requests a window, is its count in
// the current window plus its count in the previous one times the share of the
// current one that is still to run.
package rate

import (
	"time"

	"github.com/cachenet/cachenet/node/store"
)

// counts is one chunk's requests in a window and in the one before.
type counts struct {
	window            int64
	current, previous float64
}

// in returns the counts as they stand in a later window.
func (c counts) in(window int64) counts {
	switch window - c.window {
	case 0:
		return c
	case 1:
		return counts{window, 0, c.current}
	}
	return counts{window: window}
}

// Meter counts requests for any chunk, in bounded memory.
type Meter struct {
	Full func() // unless nil, hears of each request that there was no room to count

	length time.Duration
	limit  int

	window            int64
	current, previous map[store.Key]int32
}

// NewMeter returns a meter that counts up to limit chunks in each window of the
// given length. Once a window has that many, a further chunk's requests are each
// taken as its only one, unless it was counted in the window before.
func NewMeter(length time.Duration, limit int) *Meter {
	return &Meter{length: length, limit: limit, current: map[store.Key]int32{}, previous: map[store.Key]int32{}}
}

func (m *Meter) turn(now time.Duration) {
	window := int64(now / m.length)
	if window <= m.window {
		return
	}
	m.current, m.previous = m.previous, m.current
	if clear(m.current); window > m.window+1 {
		clear(m.previous)
	}
	m.window = window
}

// Count adds a request, and returns the chunk's rate.
func (m *Meter) Count(now time.Duration, key store.Key) float64 {
	m.turn(now)
	n, before := m.current[key]+1, m.previous[key]
	if n > 1 || len(m.current) < m.limit || (before > 0 && len(m.current) < 2*m.limit) {
		m.current[key] = n
	} else if m.Full != nil {
		m.Full()
	}
	return float64(n) + float64(before)*toRun(now, m.length)
}

// Rate returns a chunk's rate.
func (m *Meter) Rate(now time.Duration, key store.Key) float64 {
	c := m.counts(now, key)
	return c.current + c.previous*toRun(now, m.length)
}

func (m *Meter) counts(now time.Duration, key store.Key) counts {
	m.turn(now)
	return counts{m.window, float64(m.current[key]), float64(m.previous[key])}
}

// Table returns the number of counts that are kept, and their bytes.
func (m *Meter) Table() (entries, bytes int) {
	const keyAndCount = 12
	entries = len(m.current) + len(m.previous)
	return entries, entries * keyAndCount
}

func toRun(now, length time.Duration) float64 { return 1 - float64(now%length)/float64(length) }
