// Package optimum finds the fixed placement of chunks that saves the most hops, when
// requests follow their routes and stop at the first copy. It also proves how much
// any placement could save.
//
// The problem is NP-hard, but only the caches' sizes tie one chunk to another. Give each
// cache's space a price, and each chunk can be placed alone, exactly, on the tree of routes
// to its producer. What all chunks then gain, plus the price of all the space, is an upper
// bound for any prices. This is the Lagrangian dual; Ioannidis and Yeh describe the
// relaxation (arXiv 1604.03175). Solve looks for the prices with the lowest bound, fills
// the caches at those prices, and then improves one cache at a time.
package optimum

import (
	"errors"

	"github.com/cachenet/cachenet/internal/tally"
)

// Problem is a network, its caches and its demand. Nodes are numbered from 0.
type Problem struct {
	Sizes     []int // of the caches in chunks, by node
	Producers []int // of P, number r mod P serves the object of rank r
	// Next returns the node after this one on the way to a producer, given by its number.
	Next func(node, producer int) int

	Consumers []Consumer
	Laws      []Law
	Catalog   uint64
	Chunks    int // in each object
}

// Consumer is a source of requests.
type Consumer struct {
	Node  int
	Share float64 // of all requests
	Law   int     // its index in Laws
}

// Law is a distribution of popularity.
type Law struct {
	Share func(rank uint64) float64
	Head  uint64 // after this rank, Share is smooth and never rises
}

// Solution is a placement. Its figures are hops for each request, on average.
type Solution struct {
	Held     [][]tally.Chunks // by node
	Uncached float64          // without caches
	Saved    float64          // by this placement
	Bound    float64          // no placement saves more
}

// ErrTooLarge is the error for a problem that would take more than some seconds.
var ErrTooLarge = errors.New("the network has too many routers and producers to find the optimum in a few seconds")

// Work is counted in cells of the trees' tables and not in time, so that every host finds
// the same placement. A cell takes a few nanoseconds.
const (
	passWork    = 1e7 // a pass over the classes, above which they are made wider
	mostPass    = 4e7 // the same, above which a problem is refused
	pricingWork = 3e8
	placingWork = 3e7
)

// The rates within a class differ by at most these shares.
const (
	narrow = 0.004 // for the placement and the bound
	wide   = 0.04  // for finding the prices
)

// solver is a problem, and the tables that are made from it.
type solver struct {
	*Problem
	trees   []*tree // by producer
	routers []int   // that have a cache and see requests, those nearest the consumers first
	table   table
	work    float64
}

// Solve returns the best placement that it finds.
func Solve(p *Problem) (*Solution, error) {
	s := &solver{Problem: p}
	if !s.growTrees() {
		return nil, ErrTooLarge
	}
	coarse, fits := s.classes(wide, mostPass)
	if !fits {
		return nil, ErrTooLarge
	}
	fine := coarse
	for width := narrow; width < wide; width *= 2 {
		if classes, fits := s.classes(width, passWork); fits {
			fine = classes
			break
		}
	}
	prices := s.findPrices(coarse)
	best := s.placeAt(fine, prices)
	best.improve()
	held, saved := best.contents()
	bound := s.dual(fine, prices, func(c *class) []float64 { return c.most }, make([]float64, len(p.Sizes)))
	return &Solution{Held: held, Uncached: s.uncached(), Saved: saved, Bound: max(bound, saved)}, nil
}

// uncached returns the mean hops to the producers.
func (s *solver) uncached() (hops float64) {
	// Beyond so many ranks, the producers have equal shares to four digits.
	producers := uint64(len(s.trees))
	summed := min(s.Catalog, 2000*producers)
	for i, law := range s.Laws {
		rest := 1.0
		for rank := uint64(1); rank <= max(summed, law.Head) && producers > 1; rank++ {
			share := law.Share(rank)
			hops, rest = hops+share*s.trees[rank%producers].distance[i], rest-share
		}
		for _, t := range s.trees {
			hops += rest / float64(producers) * t.distance[i]
		}
	}
	return hops
}
