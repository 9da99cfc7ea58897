package strategy

import "github.com/cachenet/cachenet/node/store"

// clusters is the groups of clustered hash routing, as one router sees them. Plain hash
// routing has a single group.
type clusters struct {
	router *Router
	count  int
	own    int
	owners []func(store.Key) int // by group
}

func newClusters(r *Router, count int) *clusters {
	c := &clusters{router: r, count: count, own: r.Atlas.Clusters(count)[r.ID]}
	for _, caches := range r.Atlas.Members(count) {
		c.owners = append(c.owners, ownersBySize(r.Atlas, caches))
	}
	return c
}

// home returns a chunk's owner in the router's own group.
func (c *clusters) home(key store.Key) int { return c.owners[c.own](key) }

// next returns the owner in the next group on the way, or Origin after the last.
func (c *clusters) next(r *Request) int {
	if group := c.router.Atlas.NextCluster(c.count, r.Producer)[c.own]; group >= 0 {
		return c.owners[group](r.Key)
	}
	return Origin
}
