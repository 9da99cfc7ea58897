package optimum

import (
	"slices"
	"sort"
)

// class is consecutive objects of one producer that are about equally popular. Classes grow
// with the rank, so their number hardly depends on the size of the catalog or of the caches.
type class struct {
	producer   int
	rank       uint64 // of the first
	chunks     int
	mean, most []float64 // a chunk's share of the requests, by law
	sorted     bool      // no later class of the producer is more popular with anybody
}

// classes returns each producer's classes, unless a pass over them is more than the given work.
// It leaves out the objects after those that would fill all the caches: if one of them were
// held, an earlier one would not be, and could take its places at no loss.
func (s *solver) classes(width, work float64) (all [][]class, fits bool) {
	var head uint64
	for _, law := range s.Laws {
		head = max(head, law.Head)
	}
	step := uint64(len(s.trees))
	all = make([][]class, step)
	for rank := uint64(1); rank <= min(step, s.Catalog); rank++ {
		producer := int(rank % step)
		t := s.trees[producer]
		last := min(s.Catalog, head+step*uint64(t.room/s.Chunks+1))
		for first := rank; first <= last; {
			c, objects := class{producer: producer, rank: first, most: s.rates(first), sorted: first > head}, 1
			if c.sorted {
				objects = s.alike(first, int((last-first)/step)+1, c.most, width)
			}
			c.chunks, c.mean = objects*s.Chunks, s.meanRates(first, first+uint64(objects-1)*step)
			all[producer], first = append(all[producer], c), first+uint64(objects)*step
			if work -= t.cost(); work < 0 {
				return nil, false
			}
		}
	}
	return all, true
}

// alike counts the objects, of so many from the first on, that are nearly as popular as it is.
func (s *solver) alike(first uint64, objects int, rates []float64, width float64) int {
	differs := func(i int) bool {
		for law, rate := range rates {
			if s.rate(law, first+uint64(i*len(s.trees)))*(1+width) < rate {
				return true
			}
		}
		return false
	}
	// Most classes are short, so the search starts near.
	end := 1
	for end < objects && !differs(end) {
		end *= 2
	}
	start := end/2 + 1
	return start + sort.Search(min(end, objects)-start, func(i int) bool { return differs(start + i) })
}

func (s *solver) rate(law int, rank uint64) float64 {
	return s.Laws[law].Share(rank) / float64(s.Chunks)
}

func (s *solver) rates(rank uint64) []float64 {
	rates := make([]float64, len(s.Laws))
	for law := range rates {
		rates[law] = s.rate(law, rank)
	}
	return rates
}

// meanRates is for ranks of one class, over which a law is as good as straight.
func (s *solver) meanRates(first, last uint64) []float64 {
	rates := s.rates(first)
	for law := range rates {
		rates[law] = (rates[law] + s.rate(law, last)) / 2
	}
	return rates
}

// byPopularity lists all producers' classes, the most popular first.
func byPopularity(classes [][]class) []class {
	all := slices.Concat(classes...)
	sort.SliceStable(all, func(a, b int) bool { return slices.Max(all[a].mean) > slices.Max(all[b].mean) })
	return all
}
