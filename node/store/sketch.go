package store

import "github.com/cachenet/cachenet/internal/seed"

const (
	sketchRows     = 4
	sketchWidth    = 4  // counters in a row, for each place in the cache
	sketchSample   = 10 // requests, for each place in the cache, at which all counts are halved
	sketchMaxCount = 15 // a counter of four bits
)

// sketch estimates how often each chunk was requested of late. It is a count-min sketch
// with TinyLFU's minimal increment and its halving.
type sketch struct {
	capacity int    // of the cache
	salt     uint64 // so that the same chunks do not collide in every router
	counters []uint8
	requests int
	early    []Key // wait here until the counters are needed, so that an idle cache takes no memory
}

func (s *sketch) add(key Key) {
	if s.counters == nil {
		if s.early = append(s.early, key); len(s.early) >= s.capacity {
			s.allocate()
		}
		return
	}
	cells, least := s.find(key)
	for _, i := range cells {
		if s.counters[i] == least && least < sketchMaxCount {
			s.counters[i]++
		}
	}
	if s.requests++; s.requests >= sketchSample*s.capacity {
		s.requests /= 2
		for i := range s.counters {
			s.counters[i] /= 2
		}
	}
}

func (s *sketch) estimate(key Key) uint8 {
	if s.counters == nil {
		s.allocate()
	}
	_, least := s.find(key)
	return least
}

func (s *sketch) allocate() {
	s.counters = make([]uint8, sketchRows*sketchWidth*max(s.capacity, 1))
	for _, key := range s.early {
		s.add(key)
	}
	s.early = nil
}

// find returns a chunk's counter in each row, and the least of their values.
func (s *sketch) find(key Key) (cells [sketchRows]uint64, least uint8) {
	width, hash, least := uint64(len(s.counters)/sketchRows), uint64(key)^s.salt, uint8(sketchMaxCount)
	for row := range cells {
		hash = seed.Mix(hash)
		cells[row] = uint64(row)*width + hash%width
		least = min(least, s.counters[cells[row]])
	}
	return cells, least
}
