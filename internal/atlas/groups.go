package atlas

import (
	"cmp"
	"math"
	"slices"
)

// layering is the arguments of Layers.
type layering struct {
	upper float64
	size  int
}

// Layers returns groups of the routers that have a cache. The first is the given share
// of them with the highest betweenness, and may be empty. The rest form groups of a
// size, of which one may be smaller, whose members are close together.
func (a *Atlas) Layers(upper float64, size int) [][]int {
	return a.remember(layering{upper, size}, func() [][]int {
		ids := a.Caches()
		slices.SortStableFunc(ids, func(x, y int) int { return cmp.Compare(a.Site(y).Betweenness, a.Site(x).Betweenness) })
		split := int(math.Round(upper * float64(len(ids))))
		lower := a.gather(slices.Clone(ids[split:]), size)
		a.tighten(lower)
		return append([][]int{ids[:split]}, lower...)
	})
}

// gather groups the most remote router that is left with those nearest to it, so that
// the last ones left are in the middle. It uses up the slice.
func (a *Atlas) gather(left []int, size int) (groups [][]int) {
	remoteness := make([]int, 1+len(a.Sites))
	for _, id := range left {
		remoteness[id] = a.spread(id, left)
	}
	for len(left) > 0 {
		first := slices.MaxFunc(left, func(x, y int) int { return remoteness[x] - remoteness[y] })
		slices.SortFunc(left, func(x, y int) int {
			return cmp.Or(a.Distance(first, x)-a.Distance(first, y), remoteness[y]-remoteness[x], x-y)
		})
		n := min(size, len(left))
		groups, left = append(groups, left[:n:n]), left[n:]
	}
	return groups
}

// tighten exchanges routers between groups for as long as that brings members closer.
func (a *Atlas) tighten(groups [][]int) {
	changedIn := make([]int, len(groups)) // by group: the last pass in which it did
	var gains []int
	for pass, changed := 0, true; changed; pass++ {
		changed = false
		for n, g := range groups {
			for m, h := range groups[:n] {
				if max(changedIn[n], changedIn[m]) < pass-1 {
					continue // the last pass tried them as they are
				}
				if gains = slices.Grow(gains[:0], len(h))[:len(h)]; a.exchange(g, h, gains) {
					changedIn[n], changedIn[m], changed = pass, pass, true
				}
			}
		}
	}
}

// exchange makes the exchanges that help between two groups, and reports whether there were any.
// It keeps in gains how much nearer each of h is to g than to its own group.
func (a *Atlas) exchange(g, h, gains []int) (changed bool) {
	for j, y := range h {
		gains[j] = a.spread(y, h) - a.spread(y, g)
	}
	for i := range g {
		gain := a.spread(g[i], g) - a.spread(g[i], h)
		for j := range h {
			x, y := g[i], h[j]
			if gain+gains[j]+2*a.Distance(x, y) <= 0 {
				continue
			}
			g[i], h[j], changed = y, x, true
			for k, other := range h {
				gains[k] += 2 * (a.Distance(x, other) - a.Distance(y, other))
			}
			gain, gains[j] = a.spread(y, g)-a.spread(y, h), a.spread(x, h)-a.spread(x, g)
		}
	}
	return changed
}

// spread returns the sum of a router's distances to others.
func (a *Atlas) spread(id int, others []int) (hops int) {
	for _, other := range others {
		hops += a.Distance(id, other)
	}
	return hops
}
