package optimum

import (
	"math"
	"slices"
)

// dual returns the upper bound that follows from prices, and sets used to the chunks that
// each node would hold at those prices.
func (s *solver) dual(classes [][]class, prices []float64, rates func(*class) []float64, used []float64) (bound float64) {
	clear(used)
	for producer, t := range s.trees {
		for i := range classes[producer] {
			c := &classes[producer][i]
			holders, gain := s.placeOne(t, rates(c), prices)
			if len(holders) == 0 && c.sorted {
				break
			}
			bound += gain * float64(c.chunks)
			for _, node := range holders {
				used[node] += float64(c.chunks)
			}
		}
	}
	for _, node := range s.routers {
		bound += prices[node] * float64(s.Sizes[node])
	}
	return bound
}

const (
	mostRounds          = 120
	firstStep, lastStep = 0.2, 0.007 // shares of a price
	closeEnough         = 1.0005     // the bound over the greedy placement's saving
)

// findPrices returns the prices with the lowest bound that it finds. It starts from what
// space is worth in a greedy placement. Then it raises the price of each cache that is
// asked to hold too much and lowers the others', in ever smaller steps: a subgradient method.
func (s *solver) findPrices(classes [][]class) []float64 {
	prices := slices.Repeat([]float64{math.Inf(1)}, len(s.Sizes))
	greedy := s.placeAt(classes, prices)
	greedy.improve()
	_, saved := greedy.contents()
	// Steps are in proportion to the price. This lets one rise from nothing.
	least := math.Inf(1)
	for _, node := range s.routers {
		if prices[node] = greedy.worth(node); prices[node] > 0 {
			least = min(least, prices[node])
		}
	}
	if math.IsInf(least, 1) {
		return prices // space is worth nothing, so nothing more can be saved
	}
	best, lowest := slices.Clone(prices), math.Inf(1)
	used, excess := make([]float64, len(prices)), make([]float64, len(prices))
	began := s.work
	for round, done := 0.0, 0.0; done < 1 && lowest > saved*closeEnough; round++ {
		if bound := s.dual(classes, prices, func(c *class) []float64 { return c.mean }, used); bound < lowest {
			lowest = bound
			copy(best, prices)
		}
		done = max(round/mostRounds, (s.work-began)/pricingWork)
		step := firstStep * math.Pow(lastStep/firstStep, done)
		for _, node := range s.routers {
			// Averaging with the rounds before damps the swings between two routers on a path.
			excess[node] = (excess[node] + min(used[node]/float64(s.Sizes[node])-1, 2)) / 2
			prices[node] = max(prices[node]+step*excess[node]*(prices[node]+least/10), 0)
		}
	}
	return best
}
