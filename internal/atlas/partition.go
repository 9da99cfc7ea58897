package atlas

import (
	"math"
	"slices"
)

// partsPerCache is the least number of parts for each cache of mean size, so that
// rounding keeps every cache's share close to its size.
const partsPerCache = 32

// partitioning is the arguments of Partition.
type partitioning struct {
	parts   int
	stretch float64
}

// Partition divides each producer's names into at least so many parts, and returns
// their owners by producer and part, or nil if no router has a cache. Every cache owns
// parts in proportion to its size and, given that, the paths through the owners are
// as short as they can be. A stretch above 0 leaves out the caches that lengthen the
// mean path by more than that factor, but never those that lengthen it least.
func (a *Atlas) Partition(parts int, stretch float64) [][]int {
	return a.remember(partitioning{parts, stretch}, func() [][]int {
		ids, producers := a.within(stretch), len(a.Sites[0].Origins)
		if len(ids) == 0 || producers == 0 {
			return nil
		}
		parts = max(parts, (partsPerCache*len(ids)+producers-1)/producers)
		// A cache's distance from the consumers counts the same whichever parts it owns.
		shares := transport(slices.Repeat([]int{parts}, producers), a.quotas(ids, parts*producers), func(p, i int) int {
			if hops := a.Site(ids[i]).Origins[p]; hops > 0 {
				return hops
			}
			return 2 * MaxSites // no route
		})
		owners := make([][]int, producers)
		for p := range owners {
			for i, id := range ids {
				owners[p] = append(owners[p], slices.Repeat([]int{id}, shares[p][i])...)
			}
		}
		return owners
	})
}

// within returns the routers with a cache that a stretch admits.
func (a *Atlas) within(stretch float64) []int {
	ids := a.Caches()
	if stretch == 0 {
		return ids
	}
	direct, least := 0.0, math.Inf(1)
	for p := range a.Sites[0].Origins {
		direct += a.MeanOriginHops(p)
	}
	through := func(id int) (hops float64) {
		for _, origin := range a.Site(id).Origins {
			hops += a.Site(id).ConsumerHops + float64(origin)
		}
		return hops
	}
	for _, id := range ids {
		least = min(least, through(id))
	}
	return slices.DeleteFunc(ids, func(id int) bool { return through(id) > max(stretch*direct, least)+1e-9 })
}

// quotas gives each router one part, and shares the rest by the size of their caches.
func (a *Atlas) quotas(ids []int, parts int) []int {
	var total, sum float64
	for _, id := range ids {
		total += float64(a.Site(id).CacheSize)
	}
	quotas, given := make([]int, len(ids)), 0
	for i, id := range ids {
		sum += float64(a.Site(id).CacheSize)
		due := int(math.Round(sum / total * float64(parts-len(ids))))
		quotas[i], given = 1+due-given, due
	}
	return quotas
}
