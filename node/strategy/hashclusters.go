package strategy

import (
	"slices"

	"github.com/cachenet/cachenet/node/store"
)

// clusters is the groups of clustered hash routing, as one router sees them. Plain hash
// routing has a single group.
type clusters struct {
	router *Router
	count  int
	own    int
	caches [][]int // by group
	sums   [][]int // their running sizes
}

func newClusters(r *Router, count int) *clusters {
	return &clusters{r, count, r.Atlas.Clusters(count)[r.ID], r.Atlas.Members(count), r.Atlas.RunningSizes(count)}
}

// owner gives each of a group's caches a share of the names in proportion to its size.
func (c *clusters) owner(group int, key store.Key) int {
	sums := c.sums[group]
	if len(sums) == 0 {
		return Origin
	}
	i, _ := slices.BinarySearch(sums, 1+int(uint64(key)%uint64(sums[len(sums)-1])))
	return c.caches[group][i]
}

// home returns a chunk's owner in the router's own group.
func (c *clusters) home(key store.Key) int { return c.owner(c.own, key) }

// next returns the owner in the next group on the way, or Origin after the last.
func (c *clusters) next(r *Request) int {
	if group := c.router.Atlas.NextCluster(c.count, r.Producer)[c.own]; group >= 0 {
		return c.owner(group, r.Key)
	}
	return Origin
}
