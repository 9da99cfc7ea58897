// Package tracking is the Tracking Store of Xu, Tan and Tian's utility-based
// caching: a router's memory of how useful the chunks that it evicted had been.
package tracking

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/node/store"
)

// Store remembers utilities, which decay with time.
type Store interface {
	// Utility returns a chunk's utility now, or 0 if it is not tracked or has
	// become useless.
	Utility(now time.Duration, key store.Key) float64
	// Set tracks a chunk with a utility.
	Set(now time.Duration, key store.Key, utility float64)
	// Table returns the number of entries that the store is sized for, and the
	// bytes that they take by the paper's reckoning.
	Table() (entries, bytes int)
}

// Decay is how utility fades.
type Decay struct {
	Rho     float64 // what is left after a second
	Useless float64 // u_min: the utility below which a chunk is not worth tracking
}

// after returns what is left of a utility: nothing, once it is useless.
func (d Decay) after(utility float64, elapsed time.Duration) float64 {
	if left := utility * math.Pow(d.Rho, elapsed.Seconds()); left > d.Useless {
		return left
	}
	return 0
}

// lifetime returns the seconds in which a utility becomes useless.
func (d Decay) lifetime(utility float64) float64 {
	return math.Log(d.Useless/utility) / math.Log(d.Rho)
}

// Update is the paper's eq. 1: the new utility of a chunk that was evicted after
// so many hits, given its decayed old one.
func Update(old, hits, alpha float64) float64 {
	if old < hits {
		return hits
	}
	return alpha*hits + (1-alpha)*old
}

// Sizer works out the paper's eq. 2: the rate of new entries, times the lifetime
// of the highest utility. Both are taken from the current window and the last.
type Sizer struct {
	Decay
	Window time.Duration
	Limit  int    // of the size
	Full   func() // hears when a store has had more entries than Limit, and should be larger

	observed int
	number   int64
	recent   [2]struct{ entries, highest float64 }
}

// Observe notes a new entry, and returns the number that the store should hold.
func (s *Sizer) Observe(now time.Duration, utility float64) int {
	for ; s.number < int64(now/s.Window); s.number = max(s.number+1, int64(now/s.Window)-1) {
		s.recent[1] = s.recent[0]
		s.recent[0].entries, s.recent[0].highest = 0, 0
	}
	s.recent[0].entries++
	s.recent[0].highest = max(s.recent[0].highest, utility)

	seen := max(min(now, s.Window+now%s.Window), time.Millisecond)
	rate := (s.recent[0].entries + s.recent[1].entries) / seen.Seconds()
	size := rate * s.lifetime(max(s.recent[0].highest, s.recent[1].highest))
	if s.observed++; min(size, float64(s.observed)) > float64(s.Limit) {
		s.Full()
	}
	return int(min(max(math.Ceil(size), 1), float64(s.Limit)))
}
