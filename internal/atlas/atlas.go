// Package atlas is the map of the routers that cooperative strategies are given at
// the start of a run: what link-state routing would have told them. Nothing in it
// changes during the run.
package atlas

import "time"

// MaxSites is the most routers that an atlas may have, since all that use it
// together need memory in proportion to its square.
const MaxSites = 5000

// Atlas describes every router. IDs count from 1 in depth-first order, so routers
// with close IDs are usually close in the network. It is not safe for concurrent use.
type Atlas struct {
	Sites []Site // by ID, less one

	Diameter     int           // in hops, hosts included
	LongestDelay time.Duration // of a link between routers
	Replicas     Replicas      `json:"-"` // nil but for the reference nrr

	trees [][]branch      // by root
	known map[any][][]int // by what was asked
	links [][]int16       // the Neighbours by ID, packed for searching
	queue []int16
}

// Site is one router.
type Site struct {
	Neighbours   []int // routers
	CacheSize    int
	Consumers    int     // attached to it
	ConsumerHops float64 // the mean distance from the consumers
	Betweenness  float64
	Origins      []int // hops to each producer
}

// branch is a router's place in the tree of shortest paths from some root.
type branch struct {
	hops, parent int16 // which MaxSites fits in
	first        int16 // the root's neighbour on the way
}

// Site returns the router with an ID.
func (a *Atlas) Site(id int) *Site { return &a.Sites[id-1] }

// Knows reports whether an ID is a router's.
func (a *Atlas) Knows(id int) bool { return a != nil && id >= 1 && id <= len(a.Sites) }

// MeanOriginHops returns the mean distance from the consumers to a producer.
func (a *Atlas) MeanOriginHops(producer int) float64 {
	var hops, consumers int
	for _, s := range a.Sites {
		hops, consumers = hops+s.Consumers*(1+s.Origins[producer]), consumers+s.Consumers
	}
	return float64(hops) / float64(max(consumers, 1))
}

// Hops returns the distance between two routers, or -1 if no path joins them.
func (a *Atlas) Hops(from, to int) int { return int(a.tree(from)[to].hops) }

// Distance is Hops, but routers that no path joins are farther apart than any others.
func (a *Atlas) Distance(from, to int) int {
	if hops := a.Hops(from, to); hops >= 0 {
		return hops
	}
	return MaxSites
}

// Caches returns the IDs of the routers that have a cache.
func (a *Atlas) Caches() []int {
	ids := make([]int, 0, len(a.Sites))
	for i := range a.Sites {
		if a.Sites[i].CacheSize > 0 {
			ids = append(ids, i+1)
		}
	}
	return ids
}

// Next returns the neighbour of from on a shortest path to another router, or 0.
func (a *Atlas) Next(from, to int) int {
	if a.Replicas != nil {
		return a.Replicas.Next(from, to)
	}
	return int(a.tree(from)[to].first)
}

// Parent returns the router before id on the shortest path from root, or 0.
func (a *Atlas) Parent(root, id int) int { return int(a.tree(root)[id].parent) }

func (a *Atlas) tree(root int) []branch {
	if a.trees == nil {
		a.trees = make([][]branch, 1+len(a.Sites))
	}
	if a.trees[root] == nil {
		a.trees[root] = make([]branch, 1+len(a.Sites))
		a.grow(a.trees[root], root)
	}
	return a.trees[root]
}

// grow fills a tree by breadth-first search.
func (a *Atlas) grow(tree []branch, root int) {
	if a.links == nil {
		a.links = make([][]int16, 1+len(a.Sites))
		for i := range a.Sites {
			for _, id := range a.Sites[i].Neighbours {
				a.links[i+1] = append(a.links[i+1], int16(id))
			}
		}
	}
	for id := range tree {
		tree[id] = branch{hops: -1}
	}
	tree[root].hops = 0
	queue := a.queue[:0]
	queue = append(queue, int16(root))
	for i := 0; i < len(queue); i++ {
		at := queue[i]
		for _, next := range a.links[at] {
			if tree[next].hops >= 0 {
				continue
			}
			tree[next] = branch{tree[at].hops + 1, at, tree[at].first}
			if i == 0 {
				tree[next].first = next
			}
			queue = append(queue, next)
		}
	}
	a.queue = queue
}

// remember works out once what all the routers that share an atlas would each work out.
func (a *Atlas) remember(key any, work func() [][]int) [][]int {
	if a.known == nil {
		a.known = map[any][][]int{}
	}
	if _, ok := a.known[key]; !ok {
		a.known[key] = work()
	}
	return a.known[key]
}
