package medians

import (
	"slices"
	"time"
)

// service is how the medians serve one node.
type service struct {
	median        int     // the nearest, as an index among them
	first, second float64 // the delays to that one and to the next
}

// improve swaps a median for another candidate for as long as that lowers the sum. One pass
// over the nodes prices a candidate against every median (Whitaker, INFOR 21(2), 1983).
func improve(distances [][]time.Duration, candidates, chosen []int, far float64) {
	const rounding = 1e-12 // of the sum: a smaller gain could be none, and swaps might never end
	services, sum := serve(distances, chosen, far)
	losses := make([]float64, len(chosen))
	for swapped := true; swapped; {
		swapped = false
		for _, candidate := range candidates {
			gain := 0.0
			clear(losses)
			for v, s := range services {
				delay := float64(distances[candidate][v])
				gain += max(s.first-delay, 0)
				losses[s.median] += max(min(delay, s.second)-s.first, 0)
			}
			if least := slices.Min(losses); gain-least > rounding*sum {
				chosen[slices.Index(losses, least)], swapped = candidate, true
				services, sum = serve(distances, chosen, far)
			}
		}
	}
}

func serve(distances [][]time.Duration, chosen []int, far float64) (services []service, sum float64) {
	services = make([]service, len(distances))
	for v := range services {
		s := service{first: far, second: far}
		for i, median := range chosen {
			if delay := float64(distances[median][v]); delay < s.first {
				s = service{i, delay, s.first}
			} else {
				s.second = min(s.second, delay)
			}
		}
		services[v], sum = s, sum+s.first
	}
	return services, sum
}
