package atlas

import "slices"

// clustering is the argument of Clusters.
type clustering int

// Clusters divides the routers into n groups, or into one for each cache if those are fewer.
// It returns each router's group by ID, counting from 0. Every group has a cache at its
// centre, and a router belongs to the nearest centre, so groups are connected.
//
// This is k-medoids by Voronoi iteration, from centres that are as far apart as possible.
func (a *Atlas) Clusters(n int) []int {
	return a.remember(clustering(n), func() [][]int {
		caches, groups := a.Caches(), make([]int, 1+len(a.Sites))
		if n = min(n, len(caches)); n <= 1 {
			return [][]int{groups}
		}
		centres := a.farApart(caches, n)
		for moved := true; moved; {
			members := make([][]int, n)
			for id := 1; id < len(groups); id++ {
				if groups[id] = a.nearestOf(centres, id); a.Site(id).CacheSize > 0 {
					members[groups[id]] = append(members[groups[id]], id)
				}
			}
			moved = false
			for g, ids := range members {
				least := a.spread(centres[g], ids)
				for _, id := range ids {
					if hops := a.spread(id, ids); hops < least {
						centres[g], least, moved = id, hops, true
					}
				}
			}
			// The first of two centres wins a tie, so let that be the smaller group's.
			slices.SortStableFunc(centres, func(x, y int) int { return len(members[groups[x]]) - len(members[groups[y]]) })
		}
		return [][]int{groups}
	})[0]
}

// membership is the argument of Members.
type membership int

// Members returns the caches of each of Clusters(n).
func (a *Atlas) Members(n int) [][]int {
	return a.remember(membership(n), func() [][]int {
		groups := a.Clusters(n)
		members := make([][]int, 1+slices.Max(groups))
		for _, id := range a.Caches() {
			members[groups[id]] = append(members[groups[id]], id)
		}
		return members
	})
}

// accumulation is the argument of RunningSizes.
type accumulation int

// RunningSizes returns, for each cache of Members(n), its size plus those before it in its group.
func (a *Atlas) RunningSizes(n int) [][]int {
	return a.remember(accumulation(n), func() (sums [][]int) {
		for _, ids := range a.Members(n) {
			running, sum := make([]int, len(ids)), 0
			for i, id := range ids {
				sum += a.Site(id).CacheSize
				running[i] = sum
			}
			sums = append(sums, running)
		}
		return sums
	})
}

// farApart picks n routers, each the farthest from those before it. The first is the
// farthest from the first of all.
func (a *Atlas) farApart(ids []int, n int) (picked []int) {
	gaps := make([]int, len(ids))
	for i, id := range ids {
		gaps[i] = a.Distance(ids[0], id)
	}
	for len(picked) < n {
		next := ids[slices.Index(gaps, slices.Max(gaps))]
		for i, id := range ids {
			if hops := a.Distance(next, id); picked == nil || hops < gaps[i] {
				gaps[i] = hops
			}
		}
		picked = append(picked, next)
	}
	return picked
}

// nearestOf returns the index of the first of some routers that is nearest to another.
func (a *Atlas) nearestOf(ids []int, to int) (index int) {
	for i, id := range ids {
		if a.Distance(id, to) < a.Distance(ids[index], to) {
			index = i
		}
	}
	return index
}

// contraction is the argument of NextCluster.
type contraction struct{ clusters, producer int }

// NextCluster returns, for each of Clusters(n), the next on the way to a producer's through
// the fewest of them, or -1 if there is none.
func (a *Atlas) NextCluster(n, producer int) []int {
	return a.remember(contraction{n, producer}, func() [][]int {
		groups := a.Clusters(n)
		coarse := &Atlas{Sites: make([]Site, 1+slices.Max(groups))}
		for i, s := range a.Sites {
			for _, other := range s.Neighbours {
				from := &coarse.Sites[groups[i+1]]
				from.Neighbours = append(from.Neighbours, 1+groups[other])
			}
		}
		next, last := make([]int, len(coarse.Sites)), groups[a.Gateway(producer)]
		for g := range next {
			next[g] = coarse.Parent(1+last, 1+g) - 1
		}
		return [][]int{next}
	})[0]
}
