package store

import "testing"

func TestKeysThatShareATagAreToldApart(t *testing.T) {
	const inverse = 0xf1de83e19937733d // of the multiplier in tagOf
	s := open(t, "fifo", 5)
	// Their home is the last cell, so that they also wrap around.
	key := func(n int) Key { return (0xffffffff<<32 + Key(n)) * inverse }
	for n := range 20 {
		if tagOf(key(n)) != 0xffffffff {
			t.Fatalf("key %d has the tag %x", n, tagOf(key(n)))
		}
		s.Put(Item{Key: key(n), Cost: n})
		for m := range 20 {
			item, want := s.Peek(key(m)), m <= n && m > n-5
			if (item != nil) != want || (want && item.Cost != m) {
				t.Fatalf("after key %d, key %d gives %v", n, m, item)
			}
		}
	}
}
