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
		got := transport(slices.Repeat([]int{parts}, producers), a.quotas(ids, parts*producers), a.originHops(ids, producers))
		owners := make([][]int, producers)
		for i, id := range ids {
			for _, s := range got[i] {
				owners[s.source] = append(owners[s.source], slices.Repeat([]int{id}, s.amount)...)
			}
		}
		return owners
	})
}

// originHops returns the distances from each producer to some routers.
func (a *Atlas) originHops(ids []int, producers int) [][]int16 {
	const noRoute = 2 * MaxSites
	all := slices.Collect(slices.Chunk(slices.Repeat([]int16{noRoute}, producers*len(ids)), len(ids)))
	for i, id := range ids {
		for p, hops := range a.Site(id).Origins {
			if hops > 0 {
				all[p][i] = int16(min(hops, noRoute))
			}
		}
	}
	return all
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
