// Package link is the model of a link that all backends share.
//
// Each direction treats a frame in three steps: it may be lost; it is delayed;
// then, if bandwidth is limited, it waits in a queue for a token bucket.
package link

import (
	"math/rand/v2"
	"time"
)

// Overhead is the size of the Ethernet, IPv4 and UDP headers around a frame.
// Bandwidth is spent on them too.
const Overhead = 14 + 20 + 8

// Shape describes both directions of a link.
type Shape struct {
	Delay     time.Duration
	Jitter    time.Duration // each delay is uniform within Delay ± Jitter
	Loss      float64       // the probability that a frame is lost
	Bandwidth float64       // bits a second; 0 for no limit
	Queue     int           // frames that may wait for bandwidth
	Burst     int           // the size of the token bucket, in bytes
}

// Burst returns the size of a token bucket that holds the largest frame and a
// millisecond of traffic, so that a late timer costs no throughput.
func Burst(bandwidth float64, mtu int) int {
	const ethernet = 14
	return mtu + ethernet + int(bandwidth/8/1000)
}

// Faster returns the shape as it is on the wall clock, when experiment time
// runs speedup times as fast.
func (s Shape) Faster(speedup float64) Shape {
	s.Delay = time.Duration(float64(s.Delay) / speedup)
	s.Jitter = time.Duration(float64(s.Jitter) / speedup)
	s.Bandwidth *= speedup
	return s
}

// Random reports whether Draw needs a generator.
func (s *Shape) Random() bool { return s.Loss > 0 || s.Jitter > 0 }

// Draw decides the fate of one frame.
func (s *Shape) Draw(rng *rand.Rand) (delay time.Duration, lost bool) {
	if s.Loss > 0 && rng.Float64() < s.Loss {
		return 0, true
	}
	if s.Jitter > 0 {
		return s.Delay - s.Jitter + time.Duration(rng.Int64N(2*int64(s.Jitter)+1)), false
	}
	return s.Delay, false
}

// Transit returns the longest time that a frame can spend on the link.
func (s *Shape) Transit(mtu int) time.Duration {
	if s.Bandwidth == 0 {
		return s.Delay + s.Jitter
	}
	return s.Delay + s.Jitter + s.timeFor((s.Queue+1)*(mtu+Overhead))
}

func (s *Shape) timeFor(bytes int) time.Duration {
	return time.Duration(float64(bytes) * 8 / s.Bandwidth * float64(time.Second))
}

// End numbers one end of a link, by its node and face, to select a random stream.
func End(node, face int) int { return node<<24 | face }
