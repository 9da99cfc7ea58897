// Package seed derives independent random streams from an experiment's seed.
//
// Each use of randomness has a stream of its own, so that a policy that draws more
// numbers cannot change the topology, the demand or another router's draws.
package seed

import (
	"math/rand/v2"

	"github.com/cespare/xxhash/v2"
)

// Stream returns the generator for one purpose, such as "placement", and one
// index, such as a node's number. Equal arguments give equal sequences.
func Stream(seed uint64, purpose string, index int) *rand.Rand {
	a := Mix(Mix(seed) ^ xxhash.Sum64String(purpose))
	return rand.New(rand.NewPCG(a, Mix(a+uint64(index))))
}

// Mix scrambles x one-to-one. It is the output function of SplitMix64 (Steele,
// Lea and Flood, OOPSLA 2014).
func Mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
