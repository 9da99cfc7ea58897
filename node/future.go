package node

import (
	"time"

	"github.com/cachenet/cachenet/node/store"
)

// foreseer is a replacement policy that must be told the requests to come.
type foreseer interface {
	Foresee(next func(key store.Key, asked bool) int)
}

// Foresee gives them to a router that has such a policy. next returns the place of a chunk's
// next request, or math.MaxInt; with asked set, after the one that is made now.
func (s Simulated) Foresee(next func(key store.Key, asked bool, now time.Duration) int) {
	s.replacement.(foreseer).Foresee(func(key store.Key, asked bool) int { return next(key, asked, s.scripts.Router.Now()) })
}
