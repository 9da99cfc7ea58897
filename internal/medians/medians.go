// Package medians chooses the nodes of a graph that make the summed delay from every node
// to the nearest of them small. The least sum is NP-hard to find, so this is the usual
// heuristic: greedy choice, then swaps (Teitz and Bart, Operations Research 16(5), 1968).
package medians

import (
	"cmp"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/eventq"
	"github.com/cachenet/cachenet/internal/seed"
)

// Thorough is the most nodes for which Find tries every choice and every swap. In a larger
// graph it tries a fixed sample, moves from the best of those to better neighbours, and
// makes no swaps.
const Thorough = 1000

const leastSample = 8

// Link is one direction of a link.
type Link struct {
	To    int
	Delay time.Duration
}

// Find returns count of the candidates, of which there must be that many. It reorders each
// node's links. Among equal delays, fewer hops are nearer.
func Find(links [][]Link, candidates []int, count int) []int {
	s := newSearch(links)
	sample := len(candidates)
	if len(links) > Thorough {
		sample = max(Thorough*Thorough/len(links), leastSample)
	}
	chosen := s.greedy(candidates, count, sample)
	if len(links) <= Thorough {
		improve(s.distances(), candidates, chosen, float64(s.far))
	}
	return chosen
}

type search struct {
	links   [][]Link
	far     time.Duration   // longer than any path
	nearest []time.Duration // by node: the delay to its nearest median so far

	reached []time.Duration // by node: equal to nearest, except during a visit
	visited []int
	queue   eventq.Queue[int]
}

// length is a link's delay, and a nanosecond for the hop.
func (l Link) length() time.Duration { return l.Delay + 1 }

func newSearch(links [][]Link) *search {
	s := &search{links: links, far: 1}
	for _, own := range links {
		// Only the first few of a hub's neighbours are tried, so the best connected go first.
		slices.SortStableFunc(own, func(a, b Link) int { return cmp.Compare(len(links[b.To]), len(links[a.To])) })
		for _, l := range own {
			s.far = min(s.far+l.length(), eventq.Never/2)
		}
	}
	s.forget()
	return s
}

// forget starts again with no medians.
func (s *search) forget() {
	s.nearest = slices.Repeat([]time.Duration{s.far}, len(s.links))
	s.reached = slices.Clone(s.nearest)
}

// visit is Dijkstra's search, which stops wherever a median is at least as near. It
// returns the delay that a new median at from would save, and with keep makes it one.
func (s *search) visit(from int, keep bool) (saved float64) {
	s.reached[from], s.visited = 0, s.visited[:0]
	for s.queue.Push(0, from); s.queue.Len() > 0; {
		delay, v := s.queue.Pop()
		if delay > s.reached[v] {
			continue
		}
		s.visited = append(s.visited, v)
		for _, l := range s.links[v] {
			if further := delay + l.length(); further < s.reached[l.To] {
				s.reached[l.To] = further
				s.queue.Push(further, l.To)
			}
		}
	}
	for _, v := range s.visited {
		if saved += float64(s.nearest[v] - s.reached[v]); keep {
			s.nearest[v] = s.reached[v]
		}
		s.reached[v] = s.nearest[v]
	}
	return saved
}

// greedy adds, count times, the node that saves most among those that it tries.
func (s *search) greedy(candidates []int, count, sample int) (chosen []int) {
	open, rng := slices.Clone(candidates), seed.Stream(0, "medians", 0)
	// The number of medians at which a node may next be tried; for most nodes, never.
	tryFrom := slices.Repeat([]int{count}, len(s.links))
	for _, v := range open {
		tryFrom[v] = 0
	}
	for step := range count {
		best, most := -1, -1.0
		try := func(v int) {
			if tryFrom[v] <= step {
				tryFrom[v] = step + 1
				if saved := s.visit(v, false); saved > most {
					best, most = v, saved
				}
			}
		}
		for i := range min(sample, len(open)) {
			if sample < len(open) {
				j := i + rng.IntN(len(open)-i)
				open[i], open[j] = open[j], open[i]
			}
			try(open[i])
		}
		for from := -1; from != best; {
			from = best
			for _, l := range s.links[from][:min(leastSample, len(s.links[from]))] {
				try(l.To)
			}
		}
		s.visit(best, true)
		at := slices.Index(open, best)
		open[at], open = open[len(open)-1], open[:len(open)-1]
		chosen, tryFrom[best] = append(chosen, best), count
	}
	return chosen
}

// distances returns the delay between every two nodes.
func (s *search) distances() [][]time.Duration {
	all := make([][]time.Duration, len(s.links))
	for v := range all {
		s.forget()
		s.visit(v, true)
		all[v] = s.nearest
	}
	return all
}
