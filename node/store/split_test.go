package store

import (
	"testing"

	"github.com/cachenet/cachenet/internal/seed"
)

func TestASplitStoreActsAsTwoStores(t *testing.T) {
	forEachPolicy(t, func(t *testing.T, policy string) {
		r, _ := ParseReplacement(policy)
		for _, sizes := range [][2]int{{9, 3}, {1, 0}} {
			build := func(capacity int) Policy { return r.New(capacity, seed.Stream(1, "replacement", 0)) }
			whole := New(sizes[0]+sizes[1], Split(sizes[0], sizes[1], func(key Key) bool { return key%2 == 1 }, build))
			parts, rng := [2]*Store{open(t, policy, sizes[0]), open(t, policy, sizes[1])}, seed.Stream(1, "demand", 0)
			for i := range 2000 {
				key := Key(rng.IntN(40))
				if part := parts[key%2]; i%10 == 0 && whole.Remove(key) != part.Remove(key) || request(whole, key) != request(part, key) {
					t.Fatalf("with parts of %v, request %d differs", sizes, i)
				}
			}
		}
	})
}
