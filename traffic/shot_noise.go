package traffic

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/seed"
)

// ShotNoise has objects be born and fade, after Traverso et al., "Temporal locality in
// today's content caching", CCR 2013.
//
// Each rank gets a new object once in every Lifetime, at a random offset of its own. The
// object's requests start at the rank's rate and fall by a factor of e in each Lifetime.
// So the objects that are alive follow from the time, and need no table.
type ShotNoise struct {
	Lifetime time.Duration `json:"lifetime"`
	// Abrupt keeps an object's rate constant until the rank's next one takes its place.
	Abrupt bool `json:"abrupt,omitempty"`
	// Start is the phase's start on the clock of births, and may be negative.
	Start time.Duration `json:"start"`
}

// oldest is the age in lifetimes at which an object's last requests are cut off: e^-40 of them.
const oldest = 40

// LastObject returns a bound on the objects' numbers within a time of the clock's zero.
func (s ShotNoise) LastObject(catalog uint64, within time.Duration) float64 {
	return float64(catalog) * 2 * (float64(within/s.Lifetime) + oldest + 3)
}

// shots turns the ranks of a stream into objects that are alive at the time.
func (d Demand) shots(s Stream, ranks sampler) Stream {
	shot, regional := *d.ShotNoise, d.ranking()
	key, rng := seed.Stream(d.Seed, "births", 0).Uint64(), seed.Stream(d.Seed, "fading/"+d.Phase, d.Consumer)
	return mapped{s, func(r Request) Request {
		for rank := r.Object; ; rank = ranks.draw(rng) {
			rank = regional(rank)
			generation, age := shot.newest(shot.Start+r.At, fraction(key, rank))
			if !shot.Abrupt {
				// A rank's objects together have a rate in proportion to e^-age, and each has
				// 1/e of the next one's. One exponential draw decides the first, another the second.
				if rng.ExpFloat64() < age {
					continue
				}
				generation -= int64(min(rng.ExpFloat64(), oldest))
			}
			// Generations 0, -1, 1, -2 and so on take the numbers in turn, so that an object's
			// number does not depend on how early the run began.
			r.Object = rank + d.Catalog*uint64(generation<<1^generation>>63)
			return r
		}
	}}
}

// newest returns the generation of a rank's latest object, and its age in lifetimes.
// Generation 0 is born at the offset, which is in lifetimes too.
func (s ShotNoise) newest(now time.Duration, offset float64) (generation int64, age float64) {
	age = float64(now%s.Lifetime)/float64(s.Lifetime) - offset
	whole := math.Floor(age)
	return int64(now/s.Lifetime) + int64(whole), age - whole
}
