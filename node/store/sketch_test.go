package store

import "testing"

func TestSketchCountsCapsAndHalves(t *testing.T) {
	s := sketch{capacity: 100}
	add := func(key Key, times int) {
		for range times {
			s.add(key)
		}
	}
	expect := func(when string, want ...uint8) {
		for key, count := range want {
			if got := s.estimate(Key(key)); got != count {
				t.Errorf("%s: chunk %d has %d, want %d", when, key, got, count)
			}
		}
	}
	add(1, 7)
	add(2, 992)
	expect("after 999 requests", 0, 7, 15)
	add(2, 1)
	expect("after 1,000", 0, 3, 7)
	add(2, 499)
	expect("after 1,499", 0, 3, 15)
	add(2, 1)
	expect("after 1,500", 0, 1, 7)
}

// With as many chunks as places, another chunk shares all four counters of about one in 400.
func TestSketchSeldomOverestimates(t *testing.T) {
	s, over := sketch{capacity: 1000}, 0
	for key := range Key(1000) {
		for range 1 + key%5 {
			s.add(key)
		}
	}
	for key := range Key(1000) {
		if got, want := s.estimate(key), uint8(1+key%5); got < want {
			t.Errorf("chunk %d has %d, want at least %d", key, got, want)
		} else if got > want {
			over++
		}
	}
	if over > 10 {
		t.Errorf("%d of 1,000 counts are too high", over)
	}
}
